using Microsoft.Diagnostics.Runtime;

namespace Oracle;

/// What ClrMD sees, as lines of tab-separated values with hexadecimal numbers:
///
///   type    METHOD-TABLE NAME
///   field   METHOD-TABLE OFFSET NAME      (a struct's members follow it, as outer.inner)
///   object  ADDRESS METHOD-TABLE SIZE GENERATION LIFE TARGET...   (LIFE is alive, finalizing or dead)
///   free    BYTES
sealed class Truth(ClrHeap heap, TextWriter output)
{
    public void Write()
    {
        var reachable = Reach(heap.EnumerateRoots());
        var alive = Reach(heap.EnumerateRoots().Where(root => root.RootKind != ClrRootKind.FinalizerQueue));
        var described = new HashSet<ulong>();
        ulong free = 0;

        foreach (var segment in heap.Segments)
            foreach (var item in segment.EnumerateObjects())
            {
                var type = item.Type ?? throw new InvalidDataException($"No type at {item.Address:x}");
                if (item.IsFree)
                {
                    free += (item.Size + 7) & ~7UL;
                    continue;
                }
                if (described.Add(type.MethodTable))
                    WriteType(type);
                output.Write($"object\t{item.Address:x}\t{type.MethodTable:x}\t{item.Size:x}\t");
                output.Write($"{segment.GetGeneration(item)}\t");
                output.Write(alive.Contains(item) ? "alive" : reachable.Contains(item) ? "finalizing" : "dead");
                foreach (var target in Targets(item))
                    output.Write($"\t{target:x}");
                output.WriteLine();
            }
        output.WriteLine($"free\t{free:x}");
    }

    IEnumerable<ulong> Targets(ClrObject item)
    {
        var targets = item.EnumerateReferenceAddresses(carefully: false, considerDependantHandles: true)
            .Where(target => target != 0); // The value of a dependent handle may be null.

        // ClrMD knows the LoaderAllocator that a collectible instance keeps alive, but leaves it out.
        if (item.Type is { IsCollectible: true, LoaderAllocatorHandle: var handle })
            return targets.Append(heap.Runtime.DataTarget.DataReader.ReadPointer(handle));
        return targets;
    }

    HashSet<ulong> Reach(IEnumerable<ClrRoot> roots)
    {
        var reached = new HashSet<ulong>();
        var pending = new Stack<ulong>(roots.Select(root => root.Object.Address));

        while (pending.TryPop(out var address))
            if (heap.GetObject(address) is { IsValid: true } item && reached.Add(address))
                foreach (var target in Targets(item))
                    pending.Push(target);
        return reached;
    }

    void WriteType(ClrType type)
    {
        output.WriteLine($"type\t{type.MethodTable:x}\t{type.Name}");
        if (!type.IsArray && !type.IsString)
            WriteFields(type.MethodTable, type, 8, "");
    }

    void WriteFields(ulong methodTable, ClrType type, int start, string prefix)
    {
        foreach (var field in type.Fields)
        {
            output.WriteLine($"field\t{methodTable:x}\t{start + field.Offset:x}\t{prefix}{field.Name}");
            // For a generic struct ClrMD may give the open type, whose offsets are not the real ones.
            if (field.ElementType == ClrElementType.Struct && field.Type is { IsValueType: true } inner
                && inner.Name?.Contains('<') == false)
                WriteFields(methodTable, inner, start + field.Offset, $"{prefix}{field.Name}.");
        }
    }
}
