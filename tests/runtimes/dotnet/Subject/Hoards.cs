namespace Subject;

class WeakRow { public byte[] Bytes = new byte[1000]; }
class LocalRow { public byte[] Bytes = new byte[1000]; }
class QueuedRow { public byte[] Bytes = new byte[1000]; ~QueuedRow() { } }
class RegisteredRow { public byte[] Bytes = new byte[1000]; ~RegisteredRow() { } }

/// Four heaps of rows, of which the program keeps only two: a thread's local, and the backlog of
/// the finalizer, which Roots has blocked.
static class Hoards
{
    const int Rows = 4000;

    static readonly ManualResetEventSlim exporting = new();
    static object? weak;

    public static void Plant()
    {
        new Thread(Export) { Name = "export", IsBackground = true }.Start();
        exporting.Wait();
        Roots.OnPassingThread(() => Make<QueuedRow>());
        GC.Collect();
        GC.TryStartNoGCRegion(16 << 20);
        Roots.OnPassingThread(() => Make<RegisteredRow>());
        Roots.OnPassingThread(() => weak = new WeakReference(Make<WeakRow>()));
    }

    static List<T> Make<T>() where T : new()
    {
        var rows = new List<T>(Rows);
        while (rows.Count < Rows)
            rows.Add(new T());
        return rows;
    }

    static void Export()
    {
        var rows = Make<LocalRow>();
        exporting.Set();
        Thread.Sleep(Timeout.Infinite);
        GC.KeepAlive(rows);
    }
}
