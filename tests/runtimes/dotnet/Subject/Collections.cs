using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.Collections.Specialized;

namespace Subject;

class Names : List<string>;
class OldNames : CollectionBase;
class OldTable : DictionaryBase;
record struct Point(int X, int Y);
record struct Line(Point From, string Label, Colour Colour, Point? To);

// One instance of each is alive, inside a struct in a collection.
class HeldInStructItem;
class HeldInStructValue;
class HeldInStructKey;
class HeldUnderStructKey;

/// Puts strings of one length into one bucket.
class ByLength : EqualityComparer<string>
{
    public override bool Equals(string? a, string? b) => a == b;
    public override int GetHashCode(string text) => text.Length;
}

/// Every collection that is decoded, after changes that leave free slots or wrap around.
static class Collections
{
    static readonly string[] Items = ["a", "b", "c", "dd", "ee", "fff"];
    static readonly KeyValuePair<string, int>[] Pairs = [.. Items.Select((item, i) => KeyValuePair.Create(item, i + 1))];

    public static void Plant()
    {
        PlantLists();
        PlantQueues();
        PlantSets();
        PlantMaps();
        PlantOldMaps();
        PlantStructs();
        Roots.OnPassingThread(PlantHolders);
        Shapes.Add("view of ArrayList", new ArrayList(Items).GetRange(1, 2));
        Shapes.Add("view of SortedSet", new SortedSet<string>(Items).GetViewBetween("b", "c"));
    }

    static void PlantLists()
    {
        var list = new List<string>(10);
        list.AddRange(Items);
        Case.List("List", list);
        Case.List("List subclass", new Names { "a", "b", "c" });
        Case.List("List of int", new List<int>(100) { 1, 2, 3 });
        Case.List("empty List", new List<string>());
        Case.List("ReadOnlyCollection", list.AsReadOnly());
        Case.List("ReadOnlyCollection of an array", Array.AsReadOnly(Items));
        Case.List("ObservableCollection", new ObservableCollection<string>(Items));
        Case.List("collection expression", (IReadOnlyList<string>)["a", "b"]);
        Case.List("spread expression", (IReadOnlyList<string>)[.. Items.Where(item => item != "b")]);
        Case.List("LinkedList", new LinkedList<string>(Items));
        Case.List("ImmutableList", ImmutableList.Create(Items));
        Case.List("ImmutableArray", ImmutableArray.Create(Items));
        Case.List("ArrayList", new ArrayList(Items));
        Case.List("synchronized ArrayList", ArrayList.Synchronized(new ArrayList(Items)));
        Case.List("StringCollection", new StringCollection { "a", "b" });

        IList old = new OldNames();
        old.Add("a");
        Case.List("CollectionBase", old);
    }

    static void PlantQueues()
    {
        var queue = new Queue<string>(8);
        var oldQueue = new Queue(8);
        var concurrentQueue = new ConcurrentQueue<string>();
        foreach (var item in Enumerable.Repeat("x", 31).Concat(Items))
        {
            queue.Enqueue(item);
            oldQueue.Enqueue(item);
            concurrentQueue.Enqueue(item);
            if (item == "x")
                _ = (queue.Dequeue(), oldQueue.Dequeue());
        }
        while (concurrentQueue.Count > Items.Length)
            concurrentQueue.TryDequeue(out _);
        Case.List("Queue", queue);
        Case.List("old Queue", oldQueue);
        Case.List("ConcurrentQueue", concurrentQueue);
        Case.List("BlockingCollection", new BlockingCollection<string>(new ConcurrentQueue<string>(Items)));
        Case.List("Stack", new Stack<string>(Items));
        Case.List("old Stack", new Stack(Items));
        Case.List("ConcurrentStack", new ConcurrentStack<string>(Items));
        Case.List("empty ConcurrentStack", new ConcurrentStack<string>());

        var bag = new ConcurrentBag<string>(Items);
        Roots.OnPassingThread(() => bag.TryTake(out _));
        Roots.OnPassingThread(() => bag.Add("from another thread"));
        Case.List("ConcurrentBag", bag);
        Case.List("empty ConcurrentBag", new ConcurrentBag<string>());

        var heap = new PriorityQueue<string, int>(Pairs.Select(pair => (pair.Key, -pair.Value)));
        Case.Add("PriorityQueue", "list", heap, heap.UnorderedItems);
    }

    static void PlantSets()
    {
        Case.Set("HashSet", Churn(new HashSet<string>(), "x", Items));
        Case.Set("SortedSet", Churn(new SortedSet<string>(), "x", Items));
        Case.Set("ImmutableHashSet", ImmutableHashSet.Create(new ByLength(), Items));
        Case.Set("ImmutableSortedSet", ImmutableSortedSet.Create(Items));
        Case.Set("FrozenSet", Items.ToFrozenSet());
        Case.Set("FrozenSet of int", Enumerable.Range(0, 20).Select(i => i * 37).ToFrozenSet());
#if NET9_0_OR_GREATER
        Case.Set("ReadOnlySet", new ReadOnlySet<string>(Items.ToHashSet()));
#endif
    }

    static void PlantMaps()
    {
        var gone = KeyValuePair.Create("x", 0);
        var dictionary = Churn(new Dictionary<string, int>(), gone, Pairs);
        Case.Map("Dictionary", dictionary);
        Case.Map("empty Dictionary", new Dictionary<string, int>());
        Case.Map("ReadOnlyDictionary", dictionary.AsReadOnly());
        Case.Map("SortedDictionary", Churn(new SortedDictionary<string, int>(), gone, Pairs));
        Case.Map("SortedList", Churn(new SortedList<string, int>(), gone, Pairs));
        Case.Map("ConcurrentDictionary", Churn(new ConcurrentDictionary<string, int>(), gone, Pairs));
        Case.Map("ImmutableDictionary", Pairs.ToImmutableDictionary(new ByLength()));
        Case.Map("ImmutableSortedDictionary", Pairs.ToImmutableSortedDictionary());
        Case.Map("FrozenDictionary", Pairs.ToFrozenDictionary());
        Case.Map("dense FrozenDictionary", Enumerable.Range(0, 20).ToFrozenDictionary(i => i, i => -i));
        Case.Map("sparse FrozenDictionary", Enumerable.Range(0, 20).ToFrozenDictionary(i => i * 47, i => i));
#if NET9_0_OR_GREATER
        Case.Map("OrderedDictionary", Churn(new OrderedDictionary<string, int>(), gone, Pairs));
#endif
    }

    static void PlantOldMaps()
    {
        Case.Map("old SortedList", Fill(new SortedList()));
        Case.Map("Hashtable", Fill(new Hashtable()));
        Case.Map("synchronized Hashtable", Hashtable.Synchronized(Fill(new Hashtable())));
        Case.Map("ListDictionary", Fill(new ListDictionary()));
        Case.Map("Exception.Data", Fill(new Exception().Data));
        Case.Map("old OrderedDictionary", Fill(new OrderedDictionary()));
        Case.Map("DictionaryBase", Fill(new OldTable()));
        Case.Map("StringDictionary", new StringDictionary { ["a"] = "b" });

        var query = new NameValueCollection { { "a", "b" }, { "a", "c" }, { "d", "e" } };
        Case.Add("NameValueCollection", "map", query,
            query.AllKeys.Select(key => new DictionaryEntry(key!, new ArrayList(query.GetValues(key)!))));
    }

    static void PlantStructs()
    {
        var moment = new DateTime(2020, 2, 3, 4, 5, 6, DateTimeKind.Utc);
        TimeSpan[] spans = [TimeSpan.Zero, TimeSpan.MinValue, new(1, 2, 3, 4, 500), new(0, -90, 0)];

        Case.List("List of Point", new List<Point> { new(1, 2), new(-3, 4) });
        Case.List("List of Line", new List<Line> { new(new(1, 2), "x", Colour.Blue, new(3, 4)), default });
        Case.List("List of tuple", new List<(byte, string, double)> { (1, "a", 2.5) });
        Case.List("List of KeyValuePair", Pairs.ToList());
        Case.List("List of Nullable", new List<int?> { 1, null });
        Case.List("List of enum", new List<Access> { Access.None, Access.Read | Access.Run, (Access)64 });
        Case.List("List of decimal", new List<decimal> { 0m, -12.340m, 0.001m, decimal.MaxValue });
        Case.List("List of DateTime", new List<DateTime> { moment, moment.AddTicks(1230), default, DateTime.MaxValue });
        Case.List("List of DateTimeOffset", new List<DateTimeOffset> { moment, new DateTimeOffset(moment).ToOffset(new(-9, -30, 0)) });
        Case.List("List of TimeSpan", spans.ToList());
        Case.Set("HashSet of Point", new HashSet<Point> { new(5, 6) });
        Case.Map("Dictionary by Guid", Pairs.ToDictionary(_ => Guid.NewGuid(), pair => new Point(pair.Value, 0)));
        Case.Map("Dictionary by tuple", new Dictionary<(int, string), Depth> { [(1, "a")] = Depth.Deep });
        Case.Map("SortedDictionary by DateOnly", new SortedDictionary<DateOnly, TimeOnly> { [new(2024, 2, 29)] = new(23, 59, 1) });
        Case.Map("ConcurrentDictionary by Point", new ConcurrentDictionary<Point, decimal> { [new(7, 8)] = 9.5m });
    }

    static void PlantHolders()
    {
        var id = new Guid("00112233-4455-6677-8899-aabbccddeeff");

        Shapes.Add("struct item", new List<(int, object)> { (1, "a"), (2, new HeldInStructItem()) });
        Shapes.Add("struct value", new Dictionary<Guid, (object, int)> { [id] = (new HeldInStructValue(), 1) });
        Shapes.Add("struct key", new Dictionary<(int, object), int> { [(1, new HeldInStructKey())] = 1 });
        Shapes.Add("under struct key", new Dictionary<Point, object> { [new(1, 2)] = new HeldUnderStructKey() });
    }

    static C Churn<C, T>(C collection, T removed, T[] kept) where C : ICollection<T>
    {
        collection.Add(kept[0]);
        collection.Add(removed);
        foreach (var item in kept[1..])
            collection.Add(item);
        collection.Remove(removed);
        return collection;
    }

    static M Fill<M>(M map) where M : IDictionary
    {
        map["x"] = 0;
        foreach (var (key, value) in Pairs)
            map[key] = value;
        map.Remove("x");
        return map;
    }
}
