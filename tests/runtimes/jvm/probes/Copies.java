package probes;

import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Makes a copy of each class that another JVM had, and writes down how this one lays it out:
 *
 * <pre>
 * ../originals.tsv  class, the types of its fields with spaces between them
 * copies.tsv        class, instance size, the offset of each field
 * </pre>
 */
final class Copies {
    private static final Map<String, String> DESCRIPTORS = Map.of("boolean", "Z", "byte", "B", "char", "C",
        "short", "S", "int", "I", "float", "F", "long", "J", "double", "D", "Object", "Ljava/lang/Object;");

    static void write(Path out) throws Exception {
        ClassMaker maker = new ClassMaker();
        try (Table copies = new Table(out.resolve("copies.tsv"))) {
            for (String line : Files.readAllLines(out.resolveSibling("originals.tsv"))) {
                String[] cells = line.split("\t");
                Class<?> copy = maker.define("gen." + cells[0], Object.class, Stream.of(cells[1].split(" "))
                    .map(type -> new ClassMaker.Member(DESCRIPTORS.get(type), false)).toList());

                List<Object> row = new ArrayList<>(List.of(cells[0], Jvm.sizeOf(Jvm.UNSAFE.allocateInstance(copy))));
                for (Field field : Jvm.fieldsOf(copy)) row.add(Jvm.offsetOf(field));
                copies.row(row.toArray());
            }
        }
    }
}
