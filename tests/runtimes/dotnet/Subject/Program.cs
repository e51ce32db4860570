using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Subject;

/// Fills its heap with what the tests look for, then has it dumped. SUBJECT_CASE may be leak or
/// hoards, which add to that, or idle, which replaces it.
///
///   Subject crash
///   Subject DUMPER ARGUMENT...     (the process id is added)
static class Program
{
    static void Plant(string? chosen)
    {
        if (chosen == "idle")
        {
            Idle.Plant();
            return;
        }
        Shapes.Plant();
        RandomClasses.Plant();
        Collections.Plant();
        Roots.Plant();
        if (chosen == "leak")
            Shop.Plant();
        if (chosen == "hoards")
            Hoards.Plant();
    }

    static void Main(string[] args)
    {
        Plant(Environment.GetEnvironmentVariable("SUBJECT_CASE"));
        if (args[0] == "crash")
            Environment.FailFast("The test asked for a crash");

        // Returning would wait for the finalizer thread, which is blocked on purpose.
        _exit(Dump(args[0], args[1..]) ? 0 : 1);
    }

    [DllImport("libc")]
    static extern void _exit(int status);

    [DllImport("libc")]
    static extern int prctl(int option, nint argument, nint unused3, nint unused4, nint unused5);

    static bool Dump(string dumper, string[] arguments)
    {
        const int PR_SET_PTRACER = 0x59616d61;

        // Where Yama is on, only an ancestor may trace a process unless that names its tracer.
        _ = prctl(PR_SET_PTRACER, Environment.ProcessId, 0, 0, 0);
        using var child = Process.Start(dumper, [.. arguments, $"{Environment.ProcessId}"]);
        child.WaitForExit();
        return child.ExitCode == 0;
    }
}
