package com.example.shop;

import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;

/** The program in the sample dump: a shop that never forgets a customer, and wastes a little. */
public final class Shop {
    private static final int VISITS = 640;
    private static final String[] FIRST_NAMES = {"Ada", "Björn", "Chidi", "Dara", "Emil", "Łucja", "Mei", "Noor"};
    private static final String[] CITIES = {"Lisbon", "Nairobi", "Osaka", "Quito", "Tampere"};
    private static final String[] GOODS = {"Teapot", "Lamp", "Notebook", "Umbrella", "Compass", "Kite"};

    /** The leak: every visit adds a customer, and nothing removes one. */
    static final Map<Long, Customer> customers = new HashMap<>();

    static final Map<String, Product> catalogue = new TreeMap<>();
    static final LinkedList<Order> awaitingDispatch = new LinkedList<>();
    static WeakReference<Customer> lastVisitor;
    static SoftReference<byte[]> bannerCache;
    static WeakReference<long[]> dailyReport;

    private final Random random = new Random(1);
    private long nextId = 1000;

    public static void main(String[] args) {
        Shop shop = new Shop();
        shop.stock();
        for (int i = 0; i < VISITS; i++) shop.serveVisitor();
        shop.close();
    }

    private void stock() {
        for (String name : GOODS) catalogue.put(name, new Product(nextId++, name, 500 + random.nextInt(9000)));
    }

    private void serveVisitor() {
        // As if parsed from a request: every customer gets a copy of the city's name.
        Address address = new Address(new String(pick(CITIES).toCharArray()), 10000 + random.nextInt(89999));
        long id = nextId++;
        String name = pick(FIRST_NAMES).concat(" #").concat(Long.toString(id));
        Customer customer = id % 7 == 0 ? new Member(id, name, address) : new Customer(id, name, address);
        for (int n = random.nextInt(4); n > 0; n--) {
            Order order = new Order(nextId++, customer, catalogue.get(pick(GOODS)), 1 + random.nextInt(3));
            customer.orders.add(order);
            if (order.status == Status.PAID && awaitingDispatch.size() < 40) awaitingDispatch.add(order);
        }
        customers.put(id, customer);
        lastVisitor = new WeakReference<>(customer);
    }

    private String pick(String[] words) {
        return words[random.nextInt(words.length)];
    }

    /** Ends in an OutOfMemoryError that needs no collection, so the weakly held report survives. */
    private void close() {
        System.gc();
        bannerCache = new SoftReference<>(new byte[12_000]);
        dailyReport = new WeakReference<>(new long[500]);
        Order[] abandonedCart = {new Order(nextId++, null, catalogue.get("Kite"), 2)};
        abandonedCart[0] = null;
        bannerCache = new SoftReference<>(new byte[Integer.MAX_VALUE]);
    }
}

enum Status { NEW, PAID, SHIPPED }

/** Its fields leave holes, which the subclasses' fields fill. */
abstract class Entity {
    final long id;
    boolean archived;

    Entity(long id) {
        this.id = id;
    }
}

class Customer extends Entity {
    final String name;
    final Address address;
    final List<Order> orders = new ArrayList<>(16);
    final Set<String> coupons = new HashSet<>();
    Integer loyaltyPoints;
    double balance;
    boolean subscribed;

    Customer(long id, String name, Address address) {
        super(id);
        this.name = name;
        this.address = address;
        loyaltyPoints = (int) (200 + id % 800);
        balance = id % 400 / 4.0;
        subscribed = id % 3 == 0;
    }
}

final class Member extends Customer {
    final char tier;
    final long cardNumber;

    Member(long id, String name, Address address) {
        super(id, name, address);
        tier = (char) ('A' + id % 3);
        cardNumber = 7_000_000 + id;
        coupons.add("WELCOME");
    }
}

final class Order extends Entity {
    final Customer customer;
    final Product product;
    final Status status;
    final short quantity;
    final long totalCents;

    Order(long id, Customer customer, Product product, int quantity) {
        super(id);
        this.customer = customer;
        this.product = product;
        this.quantity = (short) quantity;
        status = Status.values()[(int) (id % 3)];
        totalCents = (long) quantity * product.priceCents;
    }
}

final class Product extends Entity {
    final String name;
    final int priceCents;
    final byte[] thumbnail = new byte[2048];

    Product(long id, String name, int priceCents) {
        super(id);
        this.name = name;
        this.priceCents = priceCents;
    }
}

final class Address {
    final String city;
    final int postcode;
    boolean verified;

    Address(String city, int postcode) {
        this.city = city;
        this.postcode = postcode;
    }
}
