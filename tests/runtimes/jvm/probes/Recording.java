package probes;

import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Writes a JVM's layouts of a few telling classes, for tests to hold the rules to where that JVM is
 * not installed. After the first row, each is a class, below its superclass:
 *
 * <pre>
 * version, header size, reference size, alignment, base of int[], base of long[]
 * class, superclass, instance size, size of the Class object, name:type:offset...
 * </pre>
 *
 * A size of 0 is unknown. A type is its letter in a descriptor, in lower case for a static.
 */
final class Recording {
    /** Those with injected fields or @Contended marks in any release, and subclasses of them. */
    private static final String[] CORE_CLASSES = {
        "java.lang.Class", "java.lang.InternalError", "java.lang.Module", "java.lang.StackFrameInfo",
        "java.lang.String", "java.lang.VirtualThread", "java.lang.invoke.MemberName",
        "java.lang.invoke.MethodHandleNatives$CallSiteContext", "java.lang.invoke.MutableCallSite",
        "java.lang.invoke.ResolvedMethodName", "java.net.URLClassLoader",
        "java.util.concurrent.ConcurrentHashMap$CounterCell", "java.util.concurrent.Exchanger$Node",
        "java.util.concurrent.Exchanger$Slot", "java.util.concurrent.ForkJoinPool",
        "java.util.concurrent.ForkJoinPool$WorkQueue",
        "java.util.concurrent.ForkJoinWorkerThread$InnocuousForkJoinWorkerThread",
        "java.util.concurrent.SubmissionPublisher$BufferedSubscription",
        "java.util.concurrent.atomic.Striped64$Cell", "jdk.internal.vm.StackChunk"};

    static void write(Path file) throws Exception {
        Set<Class<?>> classes = new LinkedHashSet<>();
        for (String name : CORE_CLASSES) addWithSupers(JdkClasses.find(name), classes);
        classes.addAll(RandomClasses.make(10));

        try (Table table = new Table(file)) {
            table.row(System.getProperty("java.version"), Jvm.headerSize(), Jvm.referenceSize(),
                Jvm.alignment(), Jvm.arrayBase(int[].class), Jvm.arrayBase(long[].class));
            for (Class<?> c : classes) table.row(describe(c).toArray());
        }
    }

    private static void addWithSupers(Class<?> c, Set<Class<?>> classes) {
        if (c == null) return;
        addWithSupers(c.getSuperclass(), classes);
        classes.add(c);
    }

    private static List<Object> describe(Class<?> c) throws Exception {
        boolean withStatics = c.getName().startsWith("gen.");
        List<Object> cells = new ArrayList<>(List.of(c, c == Object.class ? "-" : c.getSuperclass(),
            instanceSize(c), withStatics ? Jvm.sizeOf(c) : 0));
        for (Field field : Jvm.fieldsOf(c)) {
            String type = field.getType().isPrimitive() ? field.getType().descriptorString() : "L";
            if (Jvm.isStatic(field) && !withStatics) continue;
            cells.add(field.getName() + ":" + (Jvm.isStatic(field) ? type.toLowerCase() : type) + ":"
                + Jvm.offsetOf(field));
        }
        return cells;
    }

    private static long instanceSize(Class<?> c) {
        if (c == Class.class) return Jvm.sizeOf(int.class);
        return Truth.hasFixedSize(c) ? Jvm.sizeOf(Jvm.UNSAFE.allocateInstance(c)) : 0;
    }
}
