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
class HeldByLongWeakHandle;
class HeldByFinalizerQueueAndLongWeakHandle { ~HeldByFinalizerQueueAndLongWeakHandle() { } }
class HeldTwiceAndByWeakHandle;
class HeldAsKey;
class HeldAsValue;
class HeldByTimer;

// And these are dead.
class Garbage;
class RegisteredForFinalizer { ~RegisteredForFinalizer() { } }
class InStaleSlots;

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
    static volatile bool hasForgotten;
    static Key? key;
    static WeakReference<object>? weak;
    static object[]? oneHolder, otherHolder;
    static readonly Dictionary<HeldAsKey, HeldAsValue> map = [];
    static Timer? timer;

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

        var forgetful = new Thread(ForgetAndSleep) { IsBackground = true };
        forgetful.Start();
        while (!hasForgotten || !forgetful.ThreadState.HasFlag(ThreadState.WaitSleepJoin))
            Thread.Sleep(1);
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
        GCHandle.Alloc(new HeldByFinalizerQueueAndLongWeakHandle(), GCHandleType.WeakTrackResurrection);
        held = new HeldByStatic();
        oneHolder = [new HeldTwiceAndByWeakHandle()];
        otherHolder = [oneHolder[0]];
        GCHandle.Alloc(oneHolder[0], GCHandleType.Weak);
        map.Add(new HeldAsKey(), new HeldAsValue());
        timer = new Timer(_ => { }, new HeldByTimer(), Timeout.Infinite, Timeout.Infinite);
        GCHandle.Alloc(new HeldByStrongHandle());
        GCHandle.Alloc(new HeldByPinnedHandle(), GCHandleType.Pinned);
        table.Add(key = new Key(), new HeldByKey());
        Shapes.Add("collectible", Emit("Collectible", AssemblyBuilderAccess.RunAndCollect));
        Shapes.Add("emitted", Emit("Emitted", AssemblyBuilderAccess.Run));
    }

    static void PlantAfterCollection()
    {
        weak = new(new HeldByWeakHandle());
        GCHandle.Alloc(new HeldByLongWeakHandle(), GCHandleType.WeakTrackResurrection);
        Drop(new Garbage());
        Drop(new RegisteredForFinalizer());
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

    /// The native frames of the last Sleep lie over the slots that Smear filled.
    static void ForgetAndSleep()
    {
        Thread.Sleep(1);
        Smear(8);
        hasForgotten = true;
        Thread.Sleep(Timeout.Infinite);
    }

    /// Goes deeper first, to leave clean the part of the stack that managed frames will take.
    [MethodImpl(MethodImplOptions.NoInlining)]
    static void Smear(int depth)
    {
        if (depth > 0)
        {
            Smear(depth - 1);
            return;
        }

        var dead = new InStaleSlots();
        Span<nint> slots = stackalloc nint[2048];
        slots.Fill(Unsafe.As<InStaleSlots, nint>(ref dead));
    }

    /// Optimized code keeps its local in a register, which some callee then saves.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
