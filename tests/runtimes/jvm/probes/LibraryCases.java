package probes;

import java.io.File;
import java.lang.Character.UnicodeScript;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a dump in which each case says what the JVM itself makes of an object. */
final class LibraryCases {
    record Listed(Object subject, String entries) {}

    record Previewed(Object subject, String preview) {}

    record Sized(Object subject, int size) {}

    /** {@code fitted} has the same contents, and has grown no more than they need. */
    record Roomy(Object subject, Object fitted) {}

    record Parked(Thread thread, Object local, String frame) {}

    enum Colour { RED, GREEN { }, BLUE }

    static class Ledger extends ArrayList<Object> {
        int size = -1;
        Object elementData = "not the list's";
    }

    static class Alarm extends AtomicInteger implements Delayed {
        Alarm(int days) { super(days); }
        @Override public long getDelay(TimeUnit unit) { return unit.convert(get(), TimeUnit.DAYS); }
        @Override public int compareTo(Delayed other) { return get() - ((Alarm) other).get(); }
    }

    static final int[] SIZES = {0, 1, 2, 3, 12, 13, 24, 100};
    static final List<Object> CASES = new ArrayList<>();

    static String show(Object value) {
        if (value instanceof Map.Entry<?, ?> entry) {
            return entry.getKey() + "=" + entry.getValue();
        }
        return String.valueOf(value);
    }

    static void list(Object subject) {
        Collection<?> entries = subject instanceof Map<?, ?> map ? map.entrySet() : (Collection<?>) subject;
        String kind = subject instanceof Map ? "map" : subject instanceof Set ? "set" : "list";
        // These iterate in an order that is not the one in which they store their entries.
        boolean sorted = subject instanceof Hashtable || subject instanceof WeakHashMap
                || subject.getClass().getName().matches(".*ImmutableCollections\\$(Set|Map).*");
        var texts = entries.stream().map(LibraryCases::show);
        CASES.add(new Listed(subject, (sorted ? "sorted " : "") + kind + ":"
                + (sorted ? texts.sorted() : texts).map(text -> " " + text).collect(Collectors.joining())));
    }

    static <C extends Collection<Object>> C fill(C collection, int size) {
        for (int i = 0; i < size; i++) {
            collection.add(("e" + i * 7).intern());
        }
        return collection;
    }

    static <M extends Map<Object, Object>> M fill(M map, int size) {
        for (Object key : fill(new ArrayList<>(), size)) {
            map.put(key, "v" + key);
        }
        return map;
    }

    static void addStandard(int size) {
        List<Collection<Object>> collections = List.of(new ArrayList<>(), new Ledger(), new Vector<>(),
                new Stack<>(), new ArrayDeque<>(), new PriorityQueue<>(), new LinkedList<>(),
                new CopyOnWriteArrayList<>(), new CopyOnWriteArraySet<>(), new HashSet<>(),
                new LinkedHashSet<>(), new TreeSet<>(), ConcurrentHashMap.newKeySet(),
                new ArrayBlockingQueue<>(100), new LinkedBlockingQueue<>(), new LinkedBlockingDeque<>(),
                new PriorityBlockingQueue<>(), new ConcurrentSkipListSet<>(), new ConcurrentLinkedQueue<>(),
                new ConcurrentLinkedDeque<>(), new LinkedTransferQueue<>(),
                Collections.asLifoQueue(new ConcurrentLinkedDeque<>()),
                Collections.newSetFromMap(new IdentityHashMap<>()),
                Collections.synchronizedList(new LinkedList<>()),
                Collections.checkedSet(new TreeSet<>(), Object.class));
        List<Map<Object, Object>> maps = List.of(new HashMap<>(), new LinkedHashMap<>(), new Hashtable<>(),
                new Properties(), new WeakHashMap<>(), new IdentityHashMap<>(), new TreeMap<>(),
                new ConcurrentHashMap<>(), new ConcurrentSkipListMap<>(), Collections.synchronizedMap(new HashMap<>()));
        collections.forEach(collection -> list(fill(collection, size)));
        maps.forEach(map -> list(fill(map, size)));

        List<Object> items = fill(new ArrayList<>(), size);
        Map<Object, Object> map = fill(new HashMap<>(), size);
        List.of(Arrays.asList(items.toArray()), List.copyOf(items), Set.copyOf(items), Map.copyOf(map),
                Collections.unmodifiableList(items), Collections.unmodifiableMap(map),
                Collections.unmodifiableSet(new HashSet<>(items))).forEach(LibraryCases::list);
    }

    static void addNulls() {
        List<Map<Object, Object>> maps = List.of(new HashMap<>(), new LinkedHashMap<>(),
                new WeakHashMap<>(), new IdentityHashMap<>());
        for (Map<Object, Object> map : maps) {
            map.put("key", null);
            map.put(null, "value");
            list(map);
        }
        Map<Colour, String> colours = new EnumMap<>(Colour.class);
        colours.put(Colour.BLUE, null);
        colours.put(Colour.RED, "warm");
        List.of(colours, EnumSet.of(Colour.BLUE, Colour.GREEN), EnumSet.noneOf(UnicodeScript.class),
                EnumSet.range(UnicodeScript.values()[60], UnicodeScript.values()[130]),
                new LinkedList<>(Arrays.asList(null, "a")),
                Collections.singletonList(null), Collections.singleton("a"), Collections.singletonMap("k", null),
                Collections.emptyList(), Collections.emptySet(), Collections.emptyMap()).forEach(LibraryCases::list);
    }

    static void addUsed() {
        List<Queue<Object>> rings = List.of(new ArrayDeque<>(8), new ArrayBlockingQueue<>(8));
        for (Queue<Object> ring : rings) {
            fill(ring, 6);
            for (int i = 0; i < 5; i++) {
                ring.add(ring.remove());
            }
            list(ring);
        }
        Map<Object, Object> recent = fill(new LinkedHashMap<>(16, 0.75f, true), 5);
        recent.get("e7");
        list(recent);

        // "Aa" and "BB" have one hash, so these keys turn a chain into a tree.
        List<Map<Object, Object>> maps = List.of(new HashMap<>(), new LinkedHashMap<>(), new ConcurrentHashMap<>());
        for (Map<Object, Object> map : maps) {
            for (int i = 32; i < 64; i++) {
                map.put(Integer.toBinaryString(i).replace("0", "Aa").replace("1", "BB"), i);
            }
            list(map);
        }
    }

    /** These keep no count, and leave empty nodes behind. */
    static void addLockFree() throws InterruptedException {
        for (int taken = 1; taken <= 6; taken++) {
            List<Queue<Object>> queues = List.of(new ConcurrentLinkedQueue<>(), new ConcurrentLinkedDeque<>(),
                    new LinkedTransferQueue<>());
            for (Queue<Object> queue : queues) {
                fill(queue, 7).remove("e21");
                IntStream.range(0, taken).forEach(i -> queue.remove());
                listWithoutTidying(queue);
            }
            Deque<Object> deque = fill(new ConcurrentLinkedDeque<>(), 3);
            fill(new ArrayList<>(), taken).forEach(deque::addFirst);
            deque.removeLast();
            listWithoutTidying(deque);
        }
        list(fill(new ConcurrentLinkedQueue<>(), 10_000));

        TransferQueue<Object> awaited = new LinkedTransferQueue<>();
        startUntil(Thread.State.WAITING, new FutureTask<>(awaited::take));
        list(awaited);
    }

    /** An iterator unlinks the empty nodes that it passes. */
    static void listWithoutTidying(Queue<Object> queue) {
        CASES.add(new Listed(queue, "list:" + Stream.of(queue.toArray()).map(item -> " " + item)
                .collect(Collectors.joining())));
    }

    static void addDelayed() {
        DelayQueue<Alarm> alarms = new DelayQueue<>();
        Stream.of(30, 10, 20).map(Alarm::new).forEach(alarms::add);
        list(alarms);

        ScheduledThreadPoolExecutor executor = new ScheduledThreadPoolExecutor(1);
        IntStream.range(1, 4).forEach(days -> executor.schedule(() -> { }, days, TimeUnit.DAYS));
        CASES.add(new Sized(executor.getQueue(), executor.getQueue().size()));
    }

    /** Threads that contend for the count make the map keep it in several cells. */
    static void addContended() throws InterruptedException {
        Map<Object, Object> map = new ConcurrentHashMap<>();
        LongAdder adder = new LongAdder();
        List<Thread> threads = new ArrayList<>();
        for (String key : List.of("a", "b", "c", "d")) {
            threads.add(new Thread(() -> {
                for (int i = 0; i < 100_001; i++) {
                    map.compute(key, (unused, value) -> value == null ? key : null);
                    adder.add(i % 2 == 0 ? 5 : -5);
                }
            }));
        }
        threads.forEach(Thread::start);
        for (Thread thread : threads) {
            thread.join();
        }
        list(map);
        CASES.add(new Previewed(adder, adder.toString()));
    }

    /** Growing moves bins from the last down, and stops at the first, which a computation holds. */
    static void addGrowing() throws InterruptedException {
        Map<Object, Object> map = new ConcurrentHashMap<>();
        startUntil(Thread.State.WAITING, () -> map.computeIfAbsent(0, key -> waitHolding(map.getClass())));
        startUntil(Thread.State.BLOCKED, () -> IntStream.of(1, 2, 3, 4, 5, 6, 17, 18, 19, 20, 21, 31)
                .forEach(key -> map.put(key, key)));
        list(map);
    }

    static void addRoomy(int size) {
        List<IntFunction<Collection<Object>>> lists = List.of(ArrayList::new, Vector::new, ArrayDeque::new, PriorityQueue::new);
        lists.forEach(make -> CASES.add(new Roomy(fill(make.apply(1000), size), fill(make.apply(size), size))));
        CASES.add(new Roomy(fill(new HashSet<>(1000), size), fill(new HashSet<>(1), size)));
        List<IntFunction<Map<Object, Object>>> maps = List.of(HashMap::new, LinkedHashMap::new,
                capacity -> new HashMap<>(capacity, 0.5f), ConcurrentHashMap::new, IdentityHashMap::new);
        maps.forEach(make -> CASES.add(new Roomy(fill(make.apply(1000), size), fill(make.apply(1), size))));
    }

    static void addPreviews() {
        List.of(true, (byte) -7, (short) 300, 42, -999L, 1.5f, 0.1, Colour.GREEN, TimeUnit.DAYS,
                new AtomicInteger(3), new AtomicLong(-4), new AtomicBoolean(true), new AtomicReference<>(),
                BigInteger.ZERO, new BigInteger("-12345678901234567890"), new BigDecimal("-0.05"),
                new BigDecimal("1234.50"), new BigDecimal("7"), new BigDecimal("5E+3"), UUID.randomUUID(), new UUID(1, 2),
                Instant.ofEpochSecond(1_700_000_000), Instant.ofEpochSecond(-5, 1_002_000), LocalDate.of(2024, 2, 9))
                .forEach(value -> CASES.add(new Previewed(value, value.toString())));
        List.of(new StringBuilder(100).append("café"), new StringBuilder("日本語 😀"), new StringBuffer("ab"),
                new StringBuilder(), new File("a/b"), URI.create("a:b"), Pattern.compile("a+"))
                .forEach(value -> CASES.add(new Previewed(value, "\"" + value + "\"")));
        CASES.add(new Previewed('x', "'x'"));
        CASES.add(new Previewed(new Date(-1), Instant.ofEpochMilli(-1).toString()));
        CASES.add(new Previewed(new AtomicReference<>("held"), "\"held\""));
        CASES.add(new Previewed(new IllegalStateException("two\nlines"), "\"two\\nlines\""));
        CASES.add(new Previewed(new Thread("worker"), "\"worker\""));
    }

    static Object waitHolding(Object local) {
        while (local.hashCode() != 0) {
            LockSupport.park();
        }
        return local;
    }

    static Thread startUntil(Thread.State state, Runnable work) throws InterruptedException {
        Thread thread = new Thread(work, "parked");
        thread.start();
        while (thread.getState() != state) {
            Thread.sleep(1);
        }
        return thread;
    }

    static void addParked() throws InterruptedException {
        Object local = new Object();
        Thread thread = startUntil(Thread.State.WAITING, () -> waitHolding(local));
        StackTraceElement frame = thread.getStackTrace()[2];
        CASES.add(new Parked(thread, local, frame.getClassName() + "." + frame.getMethodName()
                + " (" + frame.getFileName() + ":" + frame.getLineNumber() + ")"));
    }

    static void write(Path out) throws Exception {
        for (int size : SIZES) {
            addStandard(size);
            if (size > 0) {
                addRoomy(size);
            }
        }
        addNulls();
        addUsed();
        addLockFree();
        addDelayed();
        addContended();
        addGrowing();
        addPreviews();
        addParked();
        Jvm.dump(out.resolve("library.hprof"));
    }
}
