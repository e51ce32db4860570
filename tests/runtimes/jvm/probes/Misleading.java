package probes;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Timer;
import java.util.TimerTask;
import java.util.WeakHashMap;
import java.util.concurrent.CountDownLatch;

/** Heaps in which the obvious suspect is the wrong one. Each is dumped and then undone. */
final class Misleading {
    static final int COUNT = 10_000;

    static final class Manager {
        final List<byte[]> sessions = arrays();
    }

    static final class Context {
        final Manager manager = new Manager();
    }

    static final class Link {
        final Object next;

        Link(Object next) {
            this.next = next;
        }
    }

    static final class Tick extends TimerTask {
        Context context;

        Tick(Context context) {
            this.context = context;
        }

        @Override
        public void run() {}
    }

    static final class Finalizable {
        final byte[] bytes = new byte[1000];

        @Override
        @SuppressWarnings({"deprecation", "removal"})
        protected void finalize() {
            bytes[0]++;  // The JVM ignores an empty finalizer.
        }
    }

    static final class Blocker {
        static final CountDownLatch ENTERED = new CountDownLatch(1);

        @Override
        @SuppressWarnings({"deprecation", "removal"})
        protected void finalize() throws InterruptedException {
            ENTERED.countDown();
            Thread.sleep(Long.MAX_VALUE);
        }
    }

    static final Map<Object, Object> TOKENS = new HashMap<>();
    static final Map<Object, Object> NOTES = new WeakHashMap<>();
    static final Timer TIMER = new Timer(true);
    static Object kept;

    static List<byte[]> arrays() {
        List<byte[]> list = new ArrayList<>();
        while (list.size() < COUNT) list.add(new byte[1000]);
        return list;
    }

    static void dump(Path out, String name, boolean live) throws Exception {
        ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                .dumpHeap(out.resolve(name + ".hprof").toString(), live);
    }

    /** A map's key, a weak map's value, a timer and a local are all nearer to a root than the owner. */
    static void bystanders(Path out) throws Exception {
        Context context = new Context();
        Tick tick = new Tick(context);

        kept = context;
        for (int i = 0; i < 12; i++) kept = new Link(kept);
        TOKENS.put(context, "token");
        NOTES.put(Misleading.class, context);
        TIMER.schedule(tick, 3_600_000);
        dump(out, "bystanders", true);
        TOKENS.remove(context);
        NOTES.clear();
        tick.context = null;
    }

    static void nest() {
        kept = null;
        for (int i = 0; i < 10 * COUNT; i++) {
            List<Object> outer = new ArrayList<>();
            outer.add(kept);
            kept = outer;
        }
    }

    /** The dump's own collection clears the keys, and links the entries in its list. */
    static void fillWeakMap() {
        Map<Object, Object> map = new WeakHashMap<>();
        for (byte[] value : arrays()) map.put(new Object(), value);
        kept = map;
    }

    static void dropFinalizables() {
        for (int i = 0; i < COUNT; i++) new Finalizable();
    }

    @SuppressWarnings({"deprecation", "removal"})
    static void write(Path out) throws Exception {
        kept = new SoftReference<>(arrays());
        dump(out, "soft", true);
        nest();
        dump(out, "nested", true);
        bystanders(out);
        fillWeakMap();
        dump(out, "cleared-keys", true);
        while (((Map<?, ?>) kept).size() > 0) Thread.sleep(1);

        kept = null;
        System.gc();
        dropFinalizables();
        dump(out, "finalizer-unseen", false);
        dump(out, "finalizer-idle", true);
        System.gc();
        System.runFinalization();

        new Blocker();
        System.gc();
        Blocker.ENTERED.await();
        dropFinalizables();

        dump(out, "finalizer-stuck", true);

        // Two collections, so that the second's references are queued after all of the first's.
        for (int i = 0; i < 2; i++) {
            ReferenceQueue<Object> queue = new ReferenceQueue<>();
            kept = new WeakReference<>(new Object(), queue);
            System.gc();
            queue.remove();
        }
        dump(out, "finalizer-blocked", true);
    }
}
