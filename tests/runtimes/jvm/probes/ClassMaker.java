package probes;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.util.List;

/** Defines classes that have nothing but the fields f0, f1 and so on. */
final class ClassMaker extends ClassLoader {
    private static final int UTF8 = 1;
    private static final int CLASS = 7;

    static final class Member {
        final String descriptor;
        final boolean isStatic;

        Member(String descriptor, boolean isStatic) {
            this.descriptor = descriptor;
            this.isStatic = isStatic;
        }
    }

    Class<?> define(String name, Class<?> parent, List<Member> fields) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);

        out.writeInt(0xCAFEBABE);
        out.writeInt(52);
        out.writeShort(5 + 2 * fields.size());
        writeClass(out, name, 1);
        writeClass(out, parent.getName(), 3);
        for (int f = 0; f < fields.size(); f++) {
            writeText(out, "f" + f);
            writeText(out, fields.get(f).descriptor);
        }
        writeShorts(out, Modifier.PUBLIC, 2, 4, 0, fields.size());
        for (int f = 0; f < fields.size(); f++) {
            writeShorts(out, fields.get(f).isStatic ? Modifier.STATIC : 0, 5 + 2 * f, 6 + 2 * f, 0);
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
