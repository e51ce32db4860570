package probes;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Makes the classes gen.D{depth}_{n}, with random instance and static fields. */
final class RandomClasses {
    private static final int DEPTH = 5;
    private static final String[] TYPES = {
        "Z", "B", "C", "S", "I", "F", "J", "D", "Ljava/lang/Object;", "Ljava/lang/String;", "[I"};

    /** Seeded, so that every JVM gets the same classes. */
    private final Random random = new Random(1);
    private final ClassMaker maker = new ClassMaker();

    static List<Class<?>> make(int perLevel) throws IOException {
        RandomClasses source = new RandomClasses();
        List<Class<?>> all = new ArrayList<>();
        List<Class<?>> parents = Collections.singletonList(Object.class);
        for (int depth = 1; depth <= DEPTH; depth++) {
            List<Class<?>> level = new ArrayList<>();
            for (int n = 0; n < perLevel; n++) {
                level.add(source.define(depth, n, parents.get(source.random.nextInt(parents.size()))));
            }
            all.addAll(level);
            parents = level;
        }
        return all;
    }

    private Class<?> define(int depth, int number, Class<?> parent) throws IOException {
        List<ClassMaker.Member> fields = new ArrayList<>();
        for (int left = random.nextInt(random.nextInt(8) == 0 ? 40 : 8); left > 0; left--) {
            fields.add(new ClassMaker.Member(TYPES[random.nextInt(TYPES.length)], random.nextInt(6) == 0));
        }
        return maker.define("gen.D" + depth + "_" + number, parent, fields);
    }
}
