package probes;

import java.nio.file.Path;
import java.nio.file.Paths;

/** The entry to the probes that also run on JDK 8. All that it uses keeps to Java 8. */
public final class SizeProbes {
    static void run(String probe, Path out) throws Exception {
        switch (probe) {
            case "truth": new Truth(out).write(true); break;
            case "short-truth": new Truth(out).write(false); break;
            case "large-arrays": Fillers.keepLargeArrays(out); break;
            case "dead-wood": Fillers.leaveDeadWood(out); break;
            case "dead-int-arrays": Fillers.dropIntArrays(out); break;
            case "omissions": Omissions.write(out); break;
            default: throw new IllegalArgumentException(probe);
        }
    }

    public static void main(String[] args) throws Exception {
        run(args[0], Paths.get(args[1]));
        Runtime.getRuntime().halt(0);  // Some objects never ran a constructor: run no hooks.
    }
}
