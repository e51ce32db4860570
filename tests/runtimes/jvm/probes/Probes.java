package probes;

import java.nio.file.Path;

/** The entry to the programs that the tests run in a real JVM. */
public final class Probes {
    public static void main(String[] args) throws Exception {
        Path out = Path.of(args[1]);
        switch (args[0]) {
            case "copies" -> Copies.write(out);
            case "generated" -> Generated.write(out);
            case "library" -> LibraryCases.write(out);
            case "misleading" -> Misleading.write(out);
            case "planted" -> Planted.write(out);
            case "record" -> Recording.write(out);
            default -> SizeProbes.run(args[0], out);
        }
        Runtime.getRuntime().halt(0);  // Some objects never ran a constructor: run no hooks.
    }
}
