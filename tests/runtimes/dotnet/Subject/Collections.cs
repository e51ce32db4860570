using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Collections.ObjectModel;

namespace Subject;

class Names : List<string>;

/// Every list and set here holds "a", "b" and "c", and every map a=1, b=2 and c=3, after changes
/// that leave free slots or wrap around.
static class Collections
{
    public static void Plant()
    {
        string[] items = ["a", "b", "c"];
        var pairs = items.Select((item, i) => KeyValuePair.Create(item, i + 1)).ToArray();

        var list = new List<string>(10);
        list.AddRange(items);
        Shapes.Add("List", list);
        Shapes.Add("List subclass", new Names { "a", "b", "c" });
        Shapes.Add("List of int", new List<int>(100) { 1, 2, 3 });
        Shapes.Add("List of struct", new List<Pair> { new() { Key = "a", Count = 1 } });
        Shapes.Add("empty List", new List<string>());
        Shapes.Add("empty Dictionary", new Dictionary<string, int>());
        Shapes.Add("ArrayList", new ArrayList(items));
        Shapes.Add("synchronized ArrayList", ArrayList.Synchronized(new ArrayList(items)));
        Shapes.Add("ReadOnlyCollection", list.AsReadOnly());
        Shapes.Add("ObservableCollection", new ObservableCollection<string>(items));
        Shapes.Add("LinkedList", new LinkedList<string>(items));
        Shapes.Add("Stack", new Stack<string>(Enumerable.Reverse(items)));
        Shapes.Add("old Stack", new Stack(Enumerable.Reverse(items).ToArray()));
        Shapes.Add("ImmutableList", ImmutableList.Create(items));

        var queue = new Queue<string>(4);
        var oldQueue = new Queue(4);
        var concurrentQueue = new ConcurrentQueue<string>();
        foreach (var item in Enumerable.Repeat("x", 31).Concat(items))
        {
            queue.Enqueue(item);
            oldQueue.Enqueue(item);
            concurrentQueue.Enqueue(item);
            if (item == "x")
                _ = (queue.Dequeue(), oldQueue.Dequeue());
        }
        while (concurrentQueue.Count > 3)
            concurrentQueue.TryDequeue(out _);
        Shapes.Add("Queue", queue);
        Shapes.Add("old Queue", oldQueue);
        Shapes.Add("ConcurrentQueue", concurrentQueue);

        Shapes.Add("HashSet", Churn(new HashSet<string>(), "x", items));
        Shapes.Add("SortedSet", Churn(new SortedSet<string>(), "x", items));

        var gone = KeyValuePair.Create("x", 0);
        var dictionary = Churn(new Dictionary<string, int>(), gone, pairs);
        Shapes.Add("Dictionary", dictionary);
        Shapes.Add("ReadOnlyDictionary", dictionary.AsReadOnly());
        Shapes.Add("SortedDictionary", Churn(new SortedDictionary<string, int>(), gone, pairs));
        Shapes.Add("SortedList", Churn(new SortedList<string, int>(), gone, pairs));
        Shapes.Add("ConcurrentDictionary", Churn(new ConcurrentDictionary<string, int>(), gone, pairs));
        Shapes.Add("old SortedList", new SortedList(dictionary));

        var table = new Hashtable(dictionary) { ["x"] = 0 };
        table.Remove("x");
        Shapes.Add("Hashtable", table);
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
}
