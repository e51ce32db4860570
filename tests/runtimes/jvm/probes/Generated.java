package probes;

import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

/**
 * Keeps lambdas and proxies, and dumps to generated.hprof. With -Dsecond=true it first uses their
 * classes in the opposite order, which gives them other numbers, and keeps 7 more of the lambda
 * that captures an int and 3 more of the Callable.
 */
final class Generated {
    static final List<Object> kept = new ArrayList<>();

    private static Object counting(int number) {
        return (IntSupplier) () -> number;
    }

    private static Object holding(Object value) {
        return (Supplier<Object>) () -> value;
    }

    private static Object proxy(Class<?> type) {
        return Proxy.newProxyInstance(Generated.class.getClassLoader(), new Class<?>[] {type}, (p, m, a) -> null);
    }

    static void write(Path out) throws Exception {
        boolean second = Boolean.getBoolean("second");
        List<Integer> order = new ArrayList<>(List.of(0, 1, 2, 3));
        int[] counts = {second ? 1_007 : 1_000, 50_000, 20_000, second ? 503 : 500};
        if (second) Collections.reverse(order);
        for (int kind : order) {
            for (int i = 0; i < counts[kind]; i++) {
                kept.add(switch (kind) {
                    case 0 -> counting(i);
                    case 1 -> holding(kept);
                    case 2 -> proxy(Runnable.class);
                    default -> proxy(Callable.class);
                });
            }
        }
        Jvm.dump(out.resolve("generated.hprof"));
    }
}
