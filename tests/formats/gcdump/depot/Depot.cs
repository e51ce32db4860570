// Holds a known set of objects until its standard input ends.

using System;
using System.Collections.Generic;
using System.Runtime.CompilerServices;

namespace Depot;

class Crate
{
    public byte[] Payload = new byte[20001];
}

class Key;

class Note
{
    public long First = 1, Second = 2;
}

static class Program
{
    static readonly List<Crate> Crates = new(37);
    static readonly ConditionalWeakTable<Key, Note> Notes = new();
    static readonly Key OnlyKey = new();
    static readonly Key[,] Grid = new Key[2, 3];

    // Returns before the dump, so that no local variable holds anything.
    [MethodImpl(MethodImplOptions.NoInlining)]
    static void Fill()
    {
        for (int i = 0; i < 37; i++)
            Crates.Add(new Crate());
        Notes.Add(OnlyKey, new Note());
        Grid[0, 0] = OnlyKey;
    }

    static void Main()
    {
        Fill();
        Console.WriteLine("ready");
        Console.ReadLine();
    }
}
