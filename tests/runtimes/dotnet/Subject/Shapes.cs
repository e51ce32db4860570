using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Subject;

enum Colour : byte { Red, Green = 5, Blue }
[Flags] enum Access { None = 0, Read = 1, Write = 2, Run = 4 }
enum Depth : long { Deep = -9_000_000_000 }

class Empty;

class Primitives
{
    public bool Boolean = true;
    public char Char = 'é';
    public sbyte SByte = -8;
    public byte Byte = 200;
    public short Int16 = -1600;
    public ushort UInt16 = 60000;
    public int Int32 = -320000;
    public uint UInt32 = 4000000000;
    public long Int64 = -6400000000;
    public ulong UInt64 = 18000000000000000000;
    public float Single = 1.5f;
    public double Double = -2.25;
    public nint Native = 0x1234;
    public Colour Colour = Colour.Green;
    public string Text = "foo";
    public object? Nothing;
}

class Base { public byte Flag = 1; public object Held = new(); }
class Derived : Base { public short Small = 2; public long Large = 3; }

[StructLayout(LayoutKind.Sequential)]
struct Gappy { public byte First; public long Second; public short Third; }
struct Sequential { public Gappy Inner; public byte Last; }
struct Pair { public string Key; public int Count; }
struct Nest { public Gappy Gappy; public Pair Pair; public byte Last; }
struct Wrapped<T> { public T Value; public bool Present; }

class Structs
{
    public Nest Nest = new() { Gappy = new() { First = 1, Second = 2, Third = 3 }, Pair = new() { Key = "key", Count = 4 } };
    public Wrapped<Pair> Wrapped = new() { Value = new() { Key = "wrapped", Count = 5 }, Present = true };
    public int? Optional = 6;
    public (string Name, double Weight) Tuple = ("tuple", 7.5);
    public Guid Id = new("00112233-4455-6677-8899-aabbccddeeff");
    public DateTime When = new(2020, 2, 3, 4, 5, 6, DateTimeKind.Utc);
    public decimal Price = 12.34m;
}

[StructLayout(LayoutKind.Explicit)]
struct Union
{
    [FieldOffset(0)] public long Whole;
    [FieldOffset(0)] public int Low;
    [FieldOffset(4)] public int High;
    [FieldOffset(12)] public byte Tag;
}

[StructLayout(LayoutKind.Explicit)]
class Overlaid
{
    [FieldOffset(0)] public object Reference = "overlaid";
    [FieldOffset(8)] public double Real = 1.0;
    [FieldOffset(8)] public ulong Bits;
    [FieldOffset(24)] public Union Union = new() { Whole = 0x100000002 };
}

[InlineArray(4)] struct FourNames { string element; }
unsafe struct Digest { public fixed byte Bytes[20]; }
unsafe struct Page { public fixed byte Bytes[4096]; }
struct Loop { public int Number; public object Self; }

unsafe class Buffers
{
    public FourNames Names;
    public Digest Digest;
    public int* Pointer;
    public delegate*<void> Function;
}

class Outer<T>
{
    public T Value;
    public Wrapped<T> Wrapped;
    public class Inner<U> { public T First; public U Second; public KeyValuePair<T, U> Both; }
    public class Plain;
}

static class Statics<T>
{
    public static string? Name;
    public static int Number;
}

/// One object, at least, of every shape that the runtime lays out differently.
static class Shapes
{
    public static readonly Dictionary<string, object> ByName = [];
    public static long Counter = 77;
    public static Pair StaticPair = new() { Key = "static pair", Count = 8 };
    public static Colour Favourite = Colour.Blue;

    public static unsafe void Plant()
    {
        var buffers = new Buffers();
        for (int i = 0; i < 4; i++)
            buffers.Names[i] = $"name {i}";
        var locked = new object();
        Monitor.Enter(locked);
        var hashed = new object();
        _ = hashed.GetHashCode();
        object loop = new Loop { Number = 1 };
        Unsafe.Unbox<Loop>(loop).Self = loop;
        Statics<Empty>.Name = "generic static";
        Statics<Empty>.Number = 11;

        Add("object", new object());
        Add("locked", locked);
        Add("hashed", hashed);
        Add("empty", new Empty());
        Add("primitives", new Primitives());
        Add("derived", new Derived());
        Add("structs", new Structs());
        Add("overlaid", new Overlaid());
        Add("buffers", buffers);
        Add("generic", new Outer<string> { Value = "value" });
        Add("generic struct", new Outer<Gappy>());
        Add("nested generic", new Outer<string>.Inner<int> { First = "first", Both = new("both", 9) });
        Add("nested plain", new Outer<long>.Plain());
        Add("foo", new string(['f', 'o', 'o']));
        Add("bytes", new byte[] { 1, 2, 3, 4, 5 });
        Add("large", new byte[200_000]);
        Add("pinned", GC.AllocateArray<int>(100, pinned: true));
        Add("strings", new[] { "a", null, "c" });
        Add("pairs", new Pair[] { new() { Key = "one", Count = 1 }, new() { Key = "two", Count = 2 } });
        Add("nests", new Nest[] { new(), new() { Pair = new() { Key = "second" } }, new() });
        Add("gappies", new Gappy[3]);
        Add("tuples", new (string, int, object, long)[] { ("x", 1, "y", 2), ("z", 3, locked, 4) });
        Add("jagged", new int[][] { [1], [2, 3] });
        Add("grid", new short[,] { { 1, 2, 3 }, { 4, 5, 6 } });
        Add("cube", new string[1, 2, 2] { { { "p", "q" }, { "r", "s" } } });
        Add("grids", new int[1][,]);
        Add("bounded", Array.CreateInstance(typeof(int), [3], [10]));
        Add("pointers", new int*[2]);
        Add("colours", new[] { Colour.Blue, Colour.Red });
        Add("boxed int", 42);
        Add("boxed double", 0.5);
        Add("boxed bool", true);
        Add("boxed struct", new Pair { Key = "boxed", Count = 10 });
        Add("boxed sequential", new Sequential());
        Add("boxed digest", new Digest());
        Add("boxed page", new Page());
        Add("boxed loop", loop);
        Add("boxed enum", Colour.Green);
        Add("boxed flags", Access.Read | Access.Run);
        Add("boxed odd enum", (Colour)9);
        Add("boxed long enum", Depth.Deep);
        Add("boxed decimal", -12.340m);
        Add("boxed date", new DateTime(2020, 2, 3, 4, 5, 6, DateTimeKind.Utc));
        Add("boxed guid", new Guid("00112233-4455-6677-8899-aabbccddeeff"));
        Add("builder", new StringBuilder(4).Append("Hello").Append(", ").Append("chunked world"));
        Add("exception", new InvalidOperationException("Out of stock"));
        Add("type", typeof(Derived));
        Add("interface", typeof(IDisposable));
        Add("delegate", new Func<int>(buffers.GetHashCode));
    }

    public static void Add(string name, object shape) => ByName.Add(name, shape);
}
