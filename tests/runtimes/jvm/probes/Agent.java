package probes;

import java.lang.instrument.Instrumentation;

/** The jar is its own agent: through its manifest, or on JDK 8 through -javaagent. */
public final class Agent {
    static Instrumentation instrumentation;

    public static void agentmain(String options, Instrumentation given) {
        instrumentation = given;
    }

    public static void premain(String options, Instrumentation given) {
        instrumentation = given;
    }
}
