package probes;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.List;
import javax.management.JMException;
import javax.management.ObjectName;
import jdk.internal.misc.Unsafe;

/** Questions that only the running JVM can answer. */
final class Jvm {
    static final Unsafe UNSAFE = Unsafe.getUnsafe();

    private static final HotSpotDiagnosticMXBean DIAGNOSTICS =
        ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    private static final Method ALL_FIELDS = findAllFields();

    private static Method findAllFields() {
        try {
            Method method = Class.class.getDeclaredMethod("getDeclaredFields0", boolean.class);
            method.setAccessible(true);
            return method;
        } catch (NoSuchMethodException e) {
            throw new AssertionError(e);
        }
    }

    /** In the order of declaration, with those that reflection hides. */
    static Field[] fieldsOf(Class<?> c) throws ReflectiveOperationException {
        return (Field[]) ALL_FIELDS.invoke(c, false);
    }

    static boolean isStatic(Field field) {
        return Modifier.isStatic(field.getModifiers());
    }

    /** In an instance or, for a static, in the Class object. */
    static long offsetOf(Field field) {
        return isStatic(field) ? UNSAFE.staticFieldOffset(field) : UNSAFE.objectFieldOffset(field);
    }

    static long sizeOf(Object object) {
        return Probes.instrumentation.getObjectSize(object);
    }

    static long headerSize() {
        return UNSAFE.objectFieldOffset(Byte.class, "value");
    }

    static int referenceSize() {
        return UNSAFE.arrayIndexScale(Object[].class);
    }

    static String alignment() {
        return DIAGNOSTICS.getVMOption("ObjectAlignmentInBytes").getValue();
    }

    /** By reflection, as the method's return type differs between releases. */
    static Object arrayBase(Class<?> array) throws ReflectiveOperationException {
        return Unsafe.class.getMethod("arrayBaseOffset", Class.class).invoke(UNSAFE, array);
    }

    /** Collects first. */
    static void dump(Path file) throws IOException {
        DIAGNOSTICS.dumpHeap(file.toString(), true);
    }

    /** A row of the histogram. The name is as Class.getName() gives it. */
    record Tally(String name, long count, long bytes) {}

    /** Collects first. */
    static List<Tally> histogram() throws JMException {
        String text = (String) ManagementFactory.getPlatformMBeanServer().invoke(
            new ObjectName("com.sun.management:type=DiagnosticCommand"), "gcClassHistogram",
            new Object[] {new String[0]}, new String[] {String[].class.getName()});
        return text.lines().map(line -> line.trim().split(" +"))
            .filter(cells -> cells.length >= 4 && cells[0].endsWith(":"))
            .map(cells -> new Tally(cells[3], Long.parseLong(cells[1]), Long.parseLong(cells[2]))).toList();
    }
}
