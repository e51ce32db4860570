using System.Collections;
using System.Runtime.CompilerServices;

namespace Subject;

/// A collection, with its entries as its own enumerator gives them and as .NET prints them.
record Case(string Name, string Kind, object Collection, string Entries)
{
    static readonly List<Case> All = [];

    public static void List(string name, IEnumerable list) => Add(name, "list", list, list);
    public static void Set(string name, IEnumerable set) => Add(name, "set", set, set);
    public static void Map(string name, IEnumerable map) => Add(name, "map", map, map);

    public static void Add(string name, string kind, object collection, IEnumerable entries)
    {
        var lines = entries.Cast<object>().Select(entry => kind == "map" ? SpellPair(entry, ": ") : Spell(entry));

        All.Add(new(name, kind, collection, string.Concat(lines.Select(line => line + "; "))));
        Shapes.Add(name, collection);
    }

    static object? Property(object owner, string name) => owner.GetType().GetProperty(name)!.GetValue(owner);

    static string SpellPair(object pair, string between) =>
        Spell(Property(pair, "Key")) + between + Spell(Property(pair, "Value"));

    static string Spell(object? value) => value switch
    {
        null => "null",
        string text => $"\"{text}\"",
        ArrayList list => list.Count == 1 ? "1 item" : $"{list.Count} items",
        Enum => $"{value}".Replace(", ", " | "),
        DateTime date => $"{date:yyyy-MM-dd HH:mm:ss.FFFFFFF}" + (date.Kind == DateTimeKind.Utc ? " UTC" : ""),
        DateTimeOffset date => $"{date:yyyy-MM-dd HH:mm:ss.FFFFFFF zzz}",
        DateOnly day => $"{day:O}",
        TimeOnly time => $"{time:HH:mm:ss.FFFFFFF}",
        TimeSpan span => span.Ticks % TimeSpan.TicksPerSecond == 0 ? $"{span}" : $"{span}".TrimEnd('0'),
        ITuple tuple => $"({string.Join(", ", Enumerable.Range(0, tuple.Length).Select(i => Spell(tuple[i])))})",
        KeyValuePair<string, int> => $"[{SpellPair(value, ", ")}]",
        Point or Line => $"{{ {string.Join(", ", value.GetType().GetProperties().Select(
            property => $"{property.Name} = {Spell(property.GetValue(value))}"))} }}",
        _ => $"{value}",
    };
}
