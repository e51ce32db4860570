package probes;

import java.lang.instrument.Instrumentation;
import java.nio.file.Path;

/** The entry to the programs that the tests run in a real JVM. The jar is its own agent. */
public final class Probes {
    static Instrumentation instrumentation;

    public static void agentmain(String options, Instrumentation given) {
        instrumentation = given;
    }

    public static void main(String[] args) throws Exception {
        Path out = Path.of(args[1]);
        switch (args[0]) {
            case "truth" -> new Truth(out).write(true);
            case "short-truth" -> new Truth(out).write(false);
            case "copies" -> Copies.write(out);
            case "library" -> LibraryCases.write(out);
            case "planted" -> Planted.write(out);
            case "record" -> Recording.write(out);
            default -> throw new IllegalArgumentException(args[0]);
        }
        Runtime.getRuntime().halt(0);  // Some objects never ran a constructor: run no hooks.
    }
}
