package probes;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.DataInputStream;
import java.io.File;
import java.io.InputStream;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.invoke.MethodHandles;
import java.lang.management.ManagementFactory;
import java.lang.ref.SoftReference;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;

/** Keeps objects alive in the ways that a dump does not show, or shows badly. Keeps to Java 8. */
final class Omissions {
    static final int COUNT = 2000;

    static final class InClassValue {}
    static final class InLocal {}
    static final class InVirtualThread {}
    static final class InClearedMap {}
    static final class InDroppedMap {}
    static final class Garbage {}

    @Retention(RetentionPolicy.RUNTIME)
    @interface Mark {
        int value();
    }

    @Mark(1)
    static final class Marked extends ArrayList<String> {
        void method() {}
    }

    static class OwnLoader extends URLClassLoader {
        OwnLoader() {
            super(new URL[] {Omissions.class.getProtectionDomain().getCodeSource().getLocation()}, null);
        }
    }

    static final class DeadLoader extends OwnLoader {}
    static final class SoftLoader extends OwnLoader {}
    static final class LeakedLoader extends OwnLoader {}

    static final class BusyArrayList extends ArrayList<Object> {}
    static final class BusyLinkedList extends LinkedList<Object> {}
    static final class BusyHashMap extends HashMap<Object, Object> {}
    static final class BusyLinkedHashMap extends LinkedHashMap<Object, Object> {}
    static final class BusyTreeMap extends TreeMap<Object, Object> {}
    static final class BusyConcurrentHashMap extends ConcurrentHashMap<Object, Object> {}
    static final class IteratedMap extends LinkedHashMap<Object, Object> {}
    static final class GrowingList extends ArrayList<Object> {}

    static final class GrowingDeque extends ArrayDeque<Object> {}
    static final class FillingList extends LinkedList<Object> {}

    static final class FillingQueue extends LinkedBlockingQueue<Object> {
        FillingQueue(List<Object> items) {
            super(items);
        }
    }

    static final class GrowingMap extends HashMap<Object, Object> {
        GrowingMap() {
            super(16, 0.01f);  // The table outgrows the heap long before the nodes do.
        }
    }

    private static final ClassValue<Object> PER_CLASS = new ClassValue<Object>() {
        @Override
        protected Object computeValue(Class<?> type) {
            return new InClassValue();
        }
    };
    private static final ClassValue<Object> METHODS = new ClassValue<Object>() {
        @Override
        protected Object computeValue(Class<?> type) {
            return type.getDeclaredMethods();
        }
    };
    private static final ClassValue<Object> LEAKING = new ClassValue<Object>() {
        @Override
        protected Object computeValue(Class<?> type) {
            try {
                Constructor<?> maker = load(new LeakedLoader()).getDeclaredConstructor();

                maker.setAccessible(true);
                return maker.newInstance();
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
        }
    };
    private static final Semaphore PARKED = new Semaphore(0);
    private static final HotSpotDiagnosticMXBean DIAGNOSTICS =
        ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);

    private static volatile Object sink;
    private static volatile Object softlyHeld;
    private static volatile boolean isOver;

    static void write(Path out) throws Exception {
        String probe = System.getProperty("case");

        switch (probe) {
            case "class-fields": fillClassFields(out); break;
            case "class-data": keepClassData(out); break;
            case "jhsdb": dumpFromOutside(out); break;
            case "virtual-thread": parkVirtualThread(out); break;
            case "busy": parkInsideCollections(out); break;
            default: runOutOfMemory(probe, out);
        }
    }

    private static void dump(Path out, String name, boolean collect) throws Exception {
        DIAGNOSTICS.dumpHeap(out.resolve(name).toString(), collect);
    }

    private static Class<?> load(ClassLoader loader) throws ClassNotFoundException {
        return loader.loadClass(Marked.class.getName());
    }

    private static Class<?> reflectOn(Class<?> type) {
        METHODS.get(type);
        type.getDeclaredMethods();
        type.getAnnotations();
        type.getGenericSuperclass();
        return type;
    }

    private static void makeGarbage() throws Exception {
        reflectOn(load(new DeadLoader()));
        sink = new Garbage();
        sink = null;
    }

    private static void fillClassFields(Path out) throws Exception {
        PER_CLASS.get(String.class);
        LEAKING.get(Integer.class);
        softlyHeld = new SoftReference<>(reflectOn(load(new SoftLoader())));
        reflectOn(Marked.class);
        dump(out, "live.hprof", true);
        makeGarbage();
        dump(out, "all.hprof", false);
    }

    private static Object defineHiddenClass(Object data) throws Exception {
        Object options = Array.newInstance(Class.forName(MethodHandles.Lookup.class.getName() + "$ClassOption"), 0);

        try (InputStream file = Omissions.class.getResourceAsStream("Omissions$Garbage.class")) {
            byte[] code = new byte[file.available()];

            new DataInputStream(file).readFully(code);
            return MethodHandles.Lookup.class
                .getMethod("defineHiddenClassWithClassData", byte[].class, Object.class, boolean.class, options.getClass())
                .invoke(MethodHandles.lookup(), code, data, true, options);
        }
    }

    private static void keepClassData(Path out) throws Exception {
        sink = defineHiddenClass(new byte[5_000_000]);
        dump(out, "live.hprof", true);
        sink = null;
        dump(out, "all.hprof", false);
    }

    /** Leaves no dump where the system forbids attaching, or the JVM lacks its symbols. */
    private static void dumpFromOutside(Path out) throws Exception {
        Object local = new InLocal();
        String pid = ManagementFactory.getRuntimeMXBean().getName().split("@")[0];
        Path jhsdb = Paths.get(System.getProperty("java.home"), "bin", "jhsdb");
        Path partial = out.resolve("partial.hprof");
        File log = out.resolve("jhsdb.log").toFile();

        System.gc();
        if (Files.exists(jhsdb)
            && new ProcessBuilder(jhsdb.toString(), "-J-XX:TieredStopAtLevel=1", "jmap", "--binaryheap",
                                  "--dumpfile", partial.toString(), "--pid", pid)
                   .redirectErrorStream(true).redirectOutput(log).start().waitFor() == 0
            && new String(Files.readAllBytes(log.toPath())).contains("heap written"))
            Files.move(partial, out.resolve("live.hprof"));
        sink = local;
    }

    private static void park() {
        PARKED.release();
        while (!isOver) LockSupport.park();
    }

    private static void awaitParking(Thread thread) throws InterruptedException {
        PARKED.acquire();
        while (thread.getState() != Thread.State.WAITING) Thread.sleep(1);
    }

    private static void parkVirtualThread(Path out) throws Exception {
        Runnable task = () -> {
            Object local = new InVirtualThread();
            park();
            sink = local;
        };
        Thread thread = (Thread) Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, task);

        sink = thread;
        awaitParking(thread);
        Files.write(out.resolve("thread-id.tsv"), Collections.singleton(Long.toString(thread.getId())));
        dump(out, "live.hprof", true);
    }

    private static void start(Runnable task) throws InterruptedException {
        Thread thread = new Thread(task);

        thread.start();
        awaitParking(thread);
    }

    private static <T extends List<Object>> T fill(T list) {
        for (int i = 0; i < COUNT; i++) list.add(new Object());
        return list;
    }

    private static Map<Object, Object> fill(Map<Object, Object> map) {
        for (int i = 0; i < COUNT; i++) map.put(i, new Object());
        return map;
    }

    private static void parkInside(Map<Object, Object> map) throws InterruptedException {
        fill(map);
        start(() -> map.forEach((key, value) -> park()));
    }

    private static Map.Entry<Object, Object> entryOfDroppedMap() {
        Map<Object, Object> map = new HashMap<>();

        map.put(1, new InDroppedMap());
        return map.entrySet().iterator().next();
    }

    private static void outliveMaps() throws InterruptedException {
        Map<Object, Object> map = new LinkedHashMap<>();

        map.put(1, new InClearedMap());
        sink = map.values().iterator();
        map.clear();
        start(() -> {
            Map.Entry<Object, Object> entry = entryOfDroppedMap();
            park();
            sink = entry;
        });
    }

    private static void parkInsideCollections(Path out) throws Exception {
        List<Object> array = fill(new BusyArrayList());
        List<Object> linked = fill(new BusyLinkedList());
        Object parker = new Object() {
            @Override
            public boolean equals(Object other) {
                park();
                return false;
            }
        };

        start(() -> array.forEach(item -> park()));
        start(() -> linked.indexOf(parker));
        start(() -> {
            for (Object key : fill(new IteratedMap()).keySet()) park();
        });
        parkInside(new BusyHashMap());
        parkInside(new BusyLinkedHashMap());
        parkInside(new BusyTreeMap());
        parkInside(new BusyConcurrentHashMap());
        outliveMaps();
        dump(out, "live.hprof", true);
    }

    private static void runOutOfMemory(String probe, Path out) {
        List<Object> list = new GrowingList();
        Map<Object, Object> map = new GrowingMap();
        StringBuilder builder = new StringBuilder();
        ArrayDeque<Object> deque = new GrowingDeque();
        List<Object> tooMany = Collections.nCopies(2_000_000, out);

        DIAGNOSTICS.setVMOption("HeapDumpPath", out.resolve("live.hprof").toString());
        DIAGNOSTICS.setVMOption("HeapDumpOnOutOfMemoryError", "true");
        try {
            for (int i = 0; ; i++) {
                switch (probe) {
                    case "growing-list": list.add(out); break;
                    case "growing-map": map.put(i, out); break;
                    case "growing-builder": builder.append("12345678"); break;
                    case "growing-deque": deque.add(out); break;
                    case "filling-list": new FillingList().addAll(tooMany); return;
                    case "filling-queue": new FillingQueue(tooMany); return;
                    default: throw new IllegalArgumentException(probe);
                }
            }
        } catch (OutOfMemoryError expected) {
            // The JVM has written the dump.
        }
    }
}
