package probes;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;

/** Questions that only the running JVM can answer. */
final class Jvm {
    static final int RELEASE = Integer.parseInt(System.getProperty("java.specification.version").replace("1.", ""));
    static final AnyUnsafe UNSAFE = new AnyUnsafe();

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
        return UNSAFE.number(isStatic(field) ? "staticFieldOffset" : "objectFieldOffset", field);
    }

    static long sizeOf(Object object) {
        return Agent.instrumentation.getObjectSize(object);
    }

    static long headerSize() throws NoSuchFieldException {
        return offsetOf(Byte.class.getDeclaredField("value"));
    }

    static int referenceSize() {
        return (int) UNSAFE.number("arrayIndexScale", Object[].class);
    }

    static String alignment() {
        return DIAGNOSTICS.getVMOption("ObjectAlignmentInBytes").getValue();
    }

    static long arrayBase(Class<?> array) {
        return UNSAFE.number("arrayBaseOffset", array);
    }

    /** Collects first. */
    static void dump(Path file) throws IOException {
        dump(file, true);
    }

    static void dump(Path file, boolean collect) throws IOException {
        DIAGNOSTICS.dumpHeap(file.toString(), collect);
    }

    /** A row of the histogram. The name is as Class.getName() gives it. */
    static final class Tally {
        private final String[] cells;

        private Tally(String[] cells) {
            this.cells = cells;
        }

        String name() {
            return cells[3];
        }

        long count() {
            return Long.parseLong(cells[1]);
        }

        long bytes() {
            return Long.parseLong(cells[2]);
        }
    }

    /** Collects first. */
    static List<Tally> histogram() throws JMException {
        String text = (String) ManagementFactory.getPlatformMBeanServer().invoke(
            new ObjectName("com.sun.management:type=DiagnosticCommand"), "gcClassHistogram",
            new Object[] {new String[0]}, new String[] {String[].class.getName()});
        return Stream.of(text.split("\n")).map(line -> line.trim().split(" +"))
            .filter(cells -> cells.length >= 4 && cells[0].endsWith(":"))
            .map(Tally::new).collect(Collectors.toList());
    }
}
