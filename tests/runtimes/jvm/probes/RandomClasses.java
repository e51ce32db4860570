package probes;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Makes the classes gen.D{depth}_{n}, with random instance and static fields. */
final class RandomClasses extends ClassLoader {
    private static final int DEPTH = 5;
    private static final String[] TYPES = {
        "Z", "B", "C", "S", "I", "F", "J", "D", "Ljava/lang/Object;", "Ljava/lang/String;", "[I"};
    private static final int UTF8 = 1;
    private static final int CLASS = 7;

    /** Seeded, so that every JVM gets the same classes. */
    private final Random random = new Random(1);

    static List<Class<?>> make(int perLevel) throws IOException {
        RandomClasses loader = new RandomClasses();
        List<Class<?>> all = new ArrayList<>();
        List<Class<?>> parents = List.of(Object.class);
        for (int depth = 1; depth <= DEPTH; depth++) {
            List<Class<?>> level = new ArrayList<>();
            for (int n = 0; n < perLevel; n++) {
                level.add(loader.define(depth, n, parents.get(loader.random.nextInt(parents.size()))));
            }
            all.addAll(level);
            parents = level;
        }
        return all;
    }

    private Class<?> define(int depth, int number, Class<?> parent) throws IOException {
        int fields = random.nextInt(random.nextInt(8) == 0 ? 40 : 8);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);

        out.writeInt(0xCAFEBABE);
        out.writeInt(52);
        out.writeShort(5 + 2 * fields);
        writeClass(out, "gen.D" + depth + "_" + number, 1);
        writeClass(out, parent.getName(), 3);
        for (int f = 0; f < fields; f++) {
            writeText(out, "f" + f);
            writeText(out, TYPES[random.nextInt(TYPES.length)]);
        }
        writeShorts(out, Modifier.PUBLIC, 2, 4, 0, fields);
        for (int f = 0; f < fields; f++) {
            writeShorts(out, random.nextInt(6) == 0 ? Modifier.STATIC : 0, 5 + 2 * f, 6 + 2 * f, 0);
        }
        writeShorts(out, 0, 0);  // No methods and no attributes.
        return defineClass(null, bytes.toByteArray(), 0, bytes.size());
    }

    private static void writeClass(DataOutputStream out, String name, int index) throws IOException {
        writeText(out, name.replace('.', '/'));
        out.write(CLASS);
        out.writeShort(index);
    }

    private static void writeText(DataOutputStream out, String text) throws IOException {
        out.write(UTF8);
        out.writeUTF(text);
    }

    private static void writeShorts(DataOutputStream out, int... values) throws IOException {
        for (int value : values) out.writeShort(value);
    }
}
