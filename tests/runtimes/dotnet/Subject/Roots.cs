using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Subject;

// One instance of each is alive, for the reason in its name and no other.
class HeldByStatic;
class HeldByThreadStatic;
class HeldByStrongHandle;
class HeldByPinnedHandle;
class HeldByWeakHandle;
class HeldByStack;
class HeldByInteriorPointer { public long First, Second; }
class HeldByKey;
class Key;
class HeldByFinalizerQueue { ~HeldByFinalizerQueue() { } }
class Garbage;

/// Keeps the finalizer thread busy, so that later objects stay in its queue.
class Blocker
{
    public static readonly ManualResetEventSlim Entered = new();

    ~Blocker()
    {
        Entered.Set();
        Thread.Sleep(Timeout.Infinite);
    }
}

static class Roots
{
    static object? held;
    [ThreadStatic] static object? perThread;
    static readonly ConditionalWeakTable<Key, HeldByKey> table = [];
    static readonly ManualResetEventSlim parked = new();
    static Key? key;
    static WeakReference<object>? weak;

    public static void Plant()
    {
        new Thread(Park) { Name = "parked worker", IsBackground = true }.Start();
        parked.Wait();
        OnPassingThread(() => _ = new Blocker());
        GC.Collect();
        Blocker.Entered.Wait();
        OnPassingThread(PlantBeforeCollection);
        GC.Collect();
        OnPassingThread(PlantAfterCollection);
    }

    /// Leaves no stale pointer on a stack that will be in the dump.
    public static void OnPassingThread(ThreadStart work)
    {
        var thread = new Thread(work);
        thread.Start();
        thread.Join();
    }

    static void PlantBeforeCollection()
    {
        _ = new HeldByFinalizerQueue();
        held = new HeldByStatic();
        GCHandle.Alloc(new HeldByStrongHandle());
        GCHandle.Alloc(new HeldByPinnedHandle(), GCHandleType.Pinned);
        table.Add(key = new Key(), new HeldByKey());
        Shapes.Add("collectible", Emit("Collectible", AssemblyBuilderAccess.RunAndCollect));
        Shapes.Add("emitted", Emit("Emitted", AssemblyBuilderAccess.Run));
    }

    static void PlantAfterCollection()
    {
        weak = new(new HeldByWeakHandle());
        Drop(new Garbage());
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    static void Drop(object garbage) => GC.KeepAlive(garbage);

    static object Emit(string name, AssemblyBuilderAccess access)
    {
        var type = AssemblyBuilder.DefineDynamicAssembly(new AssemblyName(name), access)
            .DefineDynamicModule(name).DefineType($"{name}.Made", TypeAttributes.Public);
        type.DefineField("Number", typeof(int), FieldAttributes.Public);
        type.DefineField("Text", typeof(string), FieldAttributes.Public);
        return Activator.CreateInstance(type.CreateType())!;
    }

    static void Park()
    {
        var local = new HeldByStack();
        perThread = new HeldByThreadStatic();
        Sleep(ref new HeldByInteriorPointer().Second);
        GC.KeepAlive(local);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    static void Sleep(ref long interior)
    {
        parked.Set();
        Thread.Sleep(Timeout.Infinite);
        interior++;
    }
}
