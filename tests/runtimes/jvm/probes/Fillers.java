package probes;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Makes the collector fill unused room, dumps the heap to heap.hprof, and writes histogram.tsv as
 * Truth does, and planted.tsv with the count and the size of the things that it planted.
 */
final class Fillers {
    private static final int COUNT = 100;
    private static final int LINKS = 50;

    static final List<Object> KEPT = new ArrayList<>();

    /** Each array is a little over half of a region of 1 MiB. */
    static void keepLargeArrays(Path out) throws Exception {
        for (int i = 0; i < COUNT; i++) {
            byte[] array = new byte[530_000];
            array[0] = (byte) i;
            KEPT.add(array);
        }
        write(out, Jvm.sizeOf(KEPT.get(0)), true);
    }

    /** Objects die between others that stay, where a full collection leaves them in place. */
    static void leaveDeadWood(Path out) throws Exception {
        for (int i = 0; i < 2 * COUNT; i++) KEPT.add(makeChain());
        System.gc();
        for (int i = 0; i < 2 * COUNT; i += 2) KEPT.set(i, null);
        Object[] link = (Object[]) KEPT.get(1);
        write(out, LINKS * (Jvm.sizeOf(link) + Jvm.sizeOf(link[1])), true);
    }

    /** Real garbage, whose elements look like headers, and which is not collected before the dump. */
    static void dropIntArrays(Path out) throws Exception {
        for (int i = 0; i < COUNT; i++) {
            int[] array = new int[133_001];
            for (int at = 0; at + 2 < array.length; at += 4) {
                array[at] = 1;
                array[at + 2] = 70_000;
            }
            KEPT.add(array);
        }
        System.gc();
        long size = Jvm.sizeOf(KEPT.get(0));
        KEPT.clear();
        write(out, size, false);
    }

    private static Object makeChain() {
        Object[] chain = null;
        for (int i = 0; i < LINKS; i++) chain = new Object[] {chain, new byte[200]};
        return chain;
    }

    private static void write(Path out, long size, boolean collect) throws Exception {
        try (Table planted = new Table(out.resolve("planted.tsv"))) {
            planted.row(COUNT, size);
        }
        Jvm.dump(out.resolve("heap.hprof"), collect);
        Truth.writeHistogram(out);
    }
}
