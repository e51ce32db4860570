// Dumps a heap of one of the shapes that make analysers quadratic.
// Usage: java Shapes.java SHAPE COUNT OUT.hprof
import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.*;
import java.lang.management.ManagementFactory;
import java.nio.file.*;
import java.util.*;

public class Shapes {
    static final class Node { Node next; Object other; }

    static final class Loader extends ClassLoader {
        Class<?> define(byte[] bytes) { return defineClass(null, bytes, 0, bytes.length); }
    }

    static final List<Object> KEPT = new ArrayList<>();

    static Node[] chain(int count) {
        Node[] nodes = new Node[count];
        for (int i = 0; i < count; i++) nodes[i] = new Node();
        for (int i = 1; i < count; i++) nodes[i - 1].next = nodes[i];
        KEPT.add(nodes[0]);
        return nodes;
    }

    /** A list whose items are also in an array. */
    static void sharedList(int count) {
        Node[] nodes = chain(count / 2);
        Object[] items = new Object[nodes.length];
        for (int i = 0; i < nodes.length; i++) items[i] = nodes[i].other = new Object();
        KEPT.add(items);
    }

    static void backEdges(int count) {
        Node[] nodes = chain(count);
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 1; i < count; i++) nodes[i].other = nodes[random.nextInt(i)];
    }

    /** Every tenth element is a new object, and the nine after it are the same one. */
    static void array(int count) {
        Object[] array = new Object[count];
        for (int i = 0; i < count; i++) array[i] = i % 10 == 0 ? new Object() : array[i - 1];
        KEPT.add(array);
    }

    static void referrers(int count) {
        Object popular = new Object();
        Node[] nodes = new Node[count];
        for (int i = 0; i < count; i++) (nodes[i] = new Node()).other = popular;
        KEPT.add(nodes);
    }

    static void classes(int count) throws Exception {
        var access = sun.misc.Unsafe.class.getDeclaredField("theUnsafe");
        access.setAccessible(true);
        sun.misc.Unsafe unsafe = (sun.misc.Unsafe) access.get(null);
        Loader loader = null;
        for (int i = 0; i < count; i++) {
            if (i % 100 == 0) loader = new Loader();
            KEPT.add(unsafe.allocateInstance(loader.define(classFile("p" + i % 1000 + "/C" + i))));
        }
    }

    /** A class with one int field and no methods. */
    static byte[] classFile(String name) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeInt(0xCAFEBABE);
        out.writeInt(52);
        out.writeShort(7);
        for (String text : List.of(name, "java/lang/Object", "value", "I")) {
            out.write(1);
            out.writeUTF(text);
        }
        for (int text = 1; text <= 2; text++) {
            out.write(7);
            out.writeShort(text);
        }
        for (int word : new int[] {0x21, 5, 6, 0, 1, 0, 3, 4, 0, 0, 0}) out.writeShort(word);
        return bytes.toByteArray();
    }

    public static void main(String[] args) throws Exception {
        int count = Integer.parseInt(args[1]);
        switch (args[0]) {
            case "list" -> chain(count);
            case "shared-list" -> sharedList(count);
            case "back-edges" -> backEdges(count);
            case "array" -> array(count);
            case "referrers" -> referrers(count);
            case "classes" -> classes(count);
            default -> throw new IllegalArgumentException("no such shape: " + args[0]);
        }
        Files.deleteIfExists(Path.of(args[2]));
        ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class).dumpHeap(args[2], true);
    }
}
