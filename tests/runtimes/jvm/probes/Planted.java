package probes;

import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Plants a leak and waste of every kind. It dumps to before.hprof, lets the leak grow, and dumps to
 * after.hprof. Every figure is a sum of the sizes that the JVM gives:
 *
 * <pre>
 * leak.tsv    bytes that the map holds, its entries
 * growth.tsv  class, change in count, in shallow size, in retained size
 * waste.tsv   kind, class, count, bytes, the field that holds them
 * </pre>
 */
final class Planted {
    private static final int SESSIONS_BEFORE = 5_000;
    private static final int SESSIONS_AFTER = 20_000;
    private static final int ACCOUNTS = 700;
    private static final int ITEMS = 3;

    /** Above the range in which boxes are shared. */
    private static final long FIRST_KEY = 1_000_000;

    static final Map<Long, Session> sessions = new HashMap<>();
    static Account[] accounts;

    static final class Session {
        final byte[] token = new byte[200];

        Session(long key) {
            ByteBuffer.wrap(token).putLong(key);
        }
    }

    // Classes of their own keep these apart from the JDK's collections.
    static final class Basket extends ArrayList<Object> {
        Basket(int capacity) {
            super(capacity);
        }
    }

    static final class Preferences extends HashMap<Object, Object> {
        Preferences(int capacity) {
            super(capacity);
        }
    }

    static final class Coupons extends HashSet<Object> {}

    static final class Wishes extends ArrayList<Object> {
        Wishes() {
            super(25);
        }
    }

    static final class Consent {
        boolean given;
    }

    static final class Account {
        final String country = new StringBuilder("Aotearoa").append(" New Zealand").toString();
        final long[] limits = {3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5};
        final Basket basket = fill(new Basket(100));
        final Preferences preferences = fill(new Preferences(256));
        final Coupons coupons = new Coupons();
        final Wishes wishes = new Wishes();
        final Consent consent = new Consent();
        final Double balance;

        Account(int number) {
            balance = number + 0.5;
        }
    }

    private static Basket fill(Basket basket) {
        for (int i = 0; i < ITEMS; i++) basket.add(i);
        return basket;
    }

    private static Preferences fill(Preferences preferences) {
        for (int i = 0; i < ITEMS; i++) preferences.put(i, i);
        return preferences;
    }

    static void write(Path out) throws Exception {
        accounts = new Account[ACCOUNTS];
        Arrays.setAll(accounts, Account::new);
        leakUpTo(SESSIONS_BEFORE);
        Jvm.dump(out.resolve("before.hprof"));
        leakUpTo(SESSIONS_AFTER);
        Jvm.Tally boxes = tallyDoubles();
        Jvm.dump(out.resolve("after.hprof"));

        try (Table table = new Table(out.resolve("leak.tsv"))) {
            table.row(deepSize(sessions), sessions.size());
        }
        try (Table table = new Table(out.resolve("growth.tsv"))) {
            int added = SESSIONS_AFTER - SESSIONS_BEFORE;
            Session session = sessions.get(FIRST_KEY);
            table.row(Session.class, added, added * Jvm.sizeOf(session), added * deepSize(session));
            table.row(Account.class, 0, 0, 0);
        }
        try (Table table = new Table(out.resolve("waste.tsv"))) {
            describeWaste(table, accounts[0], boxes);
        }
    }

    /** The JDK keeps one of its own. */
    private static Jvm.Tally tallyDoubles() throws Exception {
        return Jvm.histogram().stream().filter(row -> row.name().equals("java.lang.Double")).findAny().orElseThrow();
    }

    private static void leakUpTo(int count) {
        for (long key = FIRST_KEY + sessions.size(); sessions.size() < count; key++) {
            sessions.put(key, new Session(key));
        }
    }

    private static void describeWaste(Table table, Account account, Jvm.Tally boxes) throws Exception {
        long copies = ACCOUNTS - 1;
        table.row("duplicate-string", String.class, ACCOUNTS, copies * deepSize(account.country), "country");
        table.row("duplicate-array", long[].class, ACCOUNTS, copies * deepSize(account.limits), "limits");
        table.row("boxed", Double.class, boxes.count(), boxes.bytes(), "balance");
        table.row("empty-collection", Coupons.class, ACCOUNTS, ACCOUNTS * deepSize(account.coupons), "coupons");
        table.row("empty-collection", Wishes.class, ACCOUNTS, ACCOUNTS * deepSize(account.wishes), "wishes");
        table.row("spare-capacity", Basket.class, ACCOUNTS,
            ACCOUNTS * (deepSize(account.basket) - deepSize(fill(new Basket(ITEMS)))), "basket");
        table.row("spare-capacity", Preferences.class, ACCOUNTS,
            ACCOUNTS * (deepSize(account.preferences) - deepSize(fill(new Preferences(1)))), "preferences");
        table.row("padding", Consent.class, ACCOUNTS,
            ACCOUNTS * (Jvm.sizeOf(account.consent) - Jvm.headerSize() - 1), "");
    }

    /** Of the object and all that it leads to. */
    private static long deepSize(Object root) throws ReflectiveOperationException {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Object> pending = new ArrayDeque<>(List.of(root));
        long size = 0;
        while (!pending.isEmpty()) {
            Object object = pending.pop();
            if (!seen.add(object)) continue;
            size += Jvm.sizeOf(object);
            referencesOf(object).filter(target -> target != null).forEach(pending::push);
        }
        return size;
    }

    private static Stream<Object> referencesOf(Object object) throws ReflectiveOperationException {
        if (object instanceof Object[] array) return Arrays.stream(array);
        List<Object> targets = new ArrayList<>();
        for (Class<?> c = object.getClass(); c != null; c = c.getSuperclass()) {
            for (Field field : Jvm.fieldsOf(c)) {
                if (Jvm.isStatic(field) || field.getType().isPrimitive()) continue;
                targets.add(Jvm.UNSAFE.getReference(object, Jvm.offsetOf(field)));
            }
        }
        return targets.stream();
    }
}
