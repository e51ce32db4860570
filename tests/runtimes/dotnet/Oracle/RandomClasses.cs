using System.Text;

namespace Oracle;

/// Writes the C# source of seeded random classes and structs, and of a method that makes one of each.
sealed class RandomClasses(int seed)
{
    const int Structs = 40;
    const int Classes = 120;

    static readonly string[] Primitives =
        ["bool", "byte", "char", "short", "int", "float", "long", "double", "nint", "Colour", "Access"];
    static readonly string[] Others =
        ["object", "string", "int[]", "decimal", "Guid", "DateTime", "Int128", "int?", "List<int>"];
    static readonly string[] StructLayouts =
        ["", "[StructLayout(LayoutKind.Auto)]", "[StructLayout(LayoutKind.Sequential, Pack = 1)]"];

    readonly Random random = new(seed);
    readonly StringBuilder source = new();

    public string Generate()
    {
        source.AppendLine("using System.Runtime.InteropServices;\nnamespace Subject;");
        for (int i = 0; i < Structs; i++)
            Declare($"{Pick(StructLayouts)} struct S{i}", $"s{i}", i / 2, random.Next(1, 5), $"public S{i}() {{ }}");
        for (int i = 0; i < Classes; i++)
        {
            var parent = i > 0 && random.Next(2) == 0 ? $" : C{random.Next(i)}" : "";
            Declare($"class C{i}{parent}", $"c{i}", Structs, random.Next(9), "");
        }

        var made = Enumerable.Range(0, Classes).Select(i => $"new C{i}()").Concat(
            Enumerable.Range(0, Structs).Select(i => $"new S{i}(), new S{i}[] {{ new(), new(), new() }}"));
        source.AppendLine("static class RandomClasses { public static void Plant() => Shapes.Add(\"random\",");
        return source.AppendLine($"new object[] {{ {string.Join(",\n", made)} }}); }}").ToString();
    }

    string Pick(string[] choices) => choices[random.Next(choices.Length)];

    void Declare(string head, string prefix, int knownStructs, int fields, string constructor)
    {
        source.AppendLine($"{head} {{ {constructor}");
        for (int i = 0; i < fields; i++)
        {
            var type = FieldType(knownStructs);
            source.AppendLine($"  public {type} {prefix}f{i} = {Initializer(type)};");
        }
        source.AppendLine("}");
    }

    string FieldType(int knownStructs) => random.Next(10) switch
    {
        0 or 1 when knownStructs > 0 => $"S{random.Next(knownStructs)}",
        2 => $"Wrapped<{FieldType(knownStructs)}>",
        3 or 4 or 5 => Pick(Others),
        _ => Pick(Primitives),
    };

    static string Initializer(string type) => type switch
    {
        "string" => "new string('s', 2)",
        "int[]" => "new int[1]",
        _ when type.StartsWith("Wrapped<") => $"new() {{ Value = {Initializer(type[8..^1])} }}",
        _ => "new()",
    };
}
