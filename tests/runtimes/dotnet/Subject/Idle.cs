using System.Runtime.InteropServices;

namespace Subject;

/// A program that has worked and now rests. Its threads hold allocation contexts in memory that was
/// used before: at the ends of regions, and in the gaps between pinned objects. No two runs are alike.
static class Idle
{
    const int Workers = 4;

    static readonly Barrier round = new(Workers + 1);
    static readonly int rounds = Random.Shared.Next(2, 5);
    static object? last;

    public static void Plant()
    {
        for (int i = 0; i < Workers; i++)
            new Thread(Work) { IsBackground = true }.Start();
        for (int i = 0; i < rounds; i++)
        {
            round.SignalAndWait();
            GC.Collect(Random.Shared.Next(3));
            round.SignalAndWait();
        }
        round.SignalAndWait();
    }

    static void Work()
    {
        for (int i = 0; i < rounds; i++)
        {
            Allocate(10_000);
            round.SignalAndWait();
            round.SignalAndWait();
        }
        Allocate(Random.Shared.Next(1, 500));
        round.SignalAndWait();
        Thread.Sleep(Timeout.Infinite);
    }

    /// Leaves both MethodTable pointers and other words behind.
    static void Allocate(int count)
    {
        for (int i = 0; i < count; i++)
        {
            var words = new nint[Random.Shared.Next(100)];
            Array.Fill(words, i % 2 == 0 ? -1 : typeof(Barrier).TypeHandle.Value);
            last = words;
            if (Random.Shared.Next(2000) == 0)
                GCHandle.Alloc(words, GCHandleType.Pinned);
        }
    }
}
