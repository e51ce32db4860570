package probes;

import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;
import jdk.internal.vm.annotation.Contended;

/**
 * Fills a heap, dumps it to heap.hprof, and writes down what the JVM itself says about it:
 *
 * <pre>
 * vm.tsv         version, header size, reference size, alignment
 * sizes.tsv      class, instance size
 * offsets.tsv    class, declaring class, field, offset
 * mirrors.tsv    class, size of its Class object
 * statics.tsv    class, field, offset in the Class object
 * arrays.tsv     array class, length, size, offset of the first element
 * histogram.tsv  class as in Class.getName(), instances, bytes
 * </pre>
 */
final class Truth {
    private static final Class<?>[] ELEMENTS = {boolean.class, byte.class, char.class, short.class,
        int.class, float.class, long.class, double.class, Object.class, String.class, int[].class};

    /** Padded only under -XX:-RestrictContended, and then in a way that no dump shows. */
    static final class Counter {
        int owner;
        @Contended long hits;
    }

    private static volatile Object garbage;

    private final List<Object> kept = new ArrayList<>();
    private final Random random = new Random(1);
    private final Path out;

    Truth(Path out) {
        this.out = out;
    }

    void write(boolean withWholeJdk) throws Exception {
        Jvm.histogram();  // Loads what the real call needs.
        try (Table vm = table("vm.tsv")) {
            vm.row(System.getProperty("java.version"), Jvm.headerSize(), Jvm.referenceSize(), Jvm.alignment());
        }
        parkVirtualThreads();
        if (withWholeJdk) JdkClasses.load();
        kept.add(RandomClasses.make(120));
        for (int i = 0; i < 100; i++) keep(new Counter());
        makeArrays();
        describeClasses();

        // Lets cleaners finish, so that the dump and the histogram see the same heap.
        System.gc();
        Thread.sleep(50);
        Jvm.dump(out.resolve("heap.hprof"));
        writeHistogram(out);
    }

    private Table table(String name) throws IOException {
        return new Table(out.resolve(name));
    }

    /** Sometimes drops garbage behind the object, so that the heap is not dense by design. */
    private void keep(Object object) {
        kept.add(object);
        if (random.nextInt(3) == 0) garbage = new byte[random.nextInt(64)];
    }

    /** Parked virtual threads put stack chunks, whose size varies, on the heap. */
    private void parkVirtualThreads() throws Exception {
        if (Jvm.RELEASE < 21) return;
        for (int i = 0; i < 12; i++) {
            int depth = i * 7;
            Runnable task = () -> descend(depth);
            Thread thread = (Thread) Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, task);
            while (thread.getState() != Thread.State.WAITING) Thread.sleep(1);
            kept.add(thread);
        }
    }

    private static void descend(int depth) {
        if (depth > 0) descend(depth - 1);
        else while (true) LockSupport.park();
    }

    private void makeArrays() throws Exception {
        Set<Integer> lengths = new TreeSet<>(Arrays.asList(127, 128, 129, 255, 256, 257, 1000, 4097));
        for (int length = 0; length <= 66; length++) lengths.add(length);
        while (lengths.size() < 85) lengths.add(random.nextInt(2000));
        try (Table arrays = table("arrays.tsv")) {
            for (Class<?> element : ELEMENTS) {
                for (int length : lengths) describeArray(arrays, Array.newInstance(element, length));
            }
            describeArray(arrays, new byte[1_300_001]);  // Larger than a region of a small heap.
        }
    }

    private void describeArray(Table arrays, Object array) throws Exception {
        keep(array);
        arrays.row(array.getClass(), Array.getLength(array), Jvm.sizeOf(array), Jvm.arrayBase(array.getClass()));
    }

    private void describeClasses() throws Exception {
        Set<Class<?>> done = new HashSet<>();
        try (Table sizes = table("sizes.tsv"); Table offsets = table("offsets.tsv");
                Table mirrors = table("mirrors.tsv"); Table statics = table("statics.tsv")) {
            for (int pass = 0; pass < 2; pass++) {  // The first pass loads further classes.
                Class<?>[] all = Agent.instrumentation.getAllLoadedClasses();
                Arrays.sort(all, Comparator.comparing(Class::getName));
                for (Class<?> c : all) {
                    if (!done.add(c)) continue;
                    mirrors.row(c, Jvm.sizeOf(c));
                    try {
                        describeFields(c, offsets, statics);
                        describeInstance(c, sizes);
                    } catch (InvocationTargetException | LinkageError unusable) {
                        // A field's type is missing, or the class cannot be initialised.
                    }
                }
            }
        }
        kept.add(done);
    }

    private static void describeFields(Class<?> c, Table offsets, Table statics) throws Exception {
        for (Class<?> owner = c; owner != null; owner = owner.getSuperclass()) {
            for (Field field : Jvm.fieldsOf(owner)) {
                if (!Jvm.isStatic(field)) offsets.row(c, owner, field.getName(), Jvm.offsetOf(field));
                else if (owner == c) statics.row(c, field.getName(), Jvm.offsetOf(field));
            }
        }
    }

    /** Arrays and interfaces count as abstract. */
    static boolean hasFixedSize(Class<?> c) {
        return !Modifier.isAbstract(c.getModifiers()) && c != Class.class
            && !c.getName().equals("jdk.internal.vm.StackChunk");
    }

    private void describeInstance(Class<?> c, Table sizes) throws Exception {
        if (!hasFixedSize(c) || !JdkClasses.isHarmless(c)) return;
        Object instance = null;
        for (int n = 1 + Math.floorMod(c.getName().hashCode() / 3, 3); n > 0; n--) {
            keep(instance = Jvm.UNSAFE.allocateInstance(c));
        }
        sizes.row(c, Jvm.sizeOf(instance));
    }

    static void writeHistogram(Path out) throws Exception {
        List<Jvm.Tally> histogram = Jvm.histogram();
        try (Table table = new Table(out.resolve("histogram.tsv"))) {
            for (Jvm.Tally tally : histogram) table.row(tally.name(), tally.count(), tally.bytes());
        }
    }
}
