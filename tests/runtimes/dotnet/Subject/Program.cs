using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Subject;

/// Fills its heap with what the tests look for, then has it dumped.
///
///   Subject crash
///   Subject CREATEDUMP OPTION FILE
static class Program
{
    static void Main(string[] args)
    {
        Shapes.Plant();
        RandomClasses.Plant();
        Collections.Plant();
        Roots.Plant();
        if (Environment.GetEnvironmentVariable("SUBJECT_LEAK") != null)
            Shop.Plant();

        if (args[0] == "crash")
            Environment.FailFast("The test asked for a crash");

        // Returning would wait for the finalizer thread, which is blocked on purpose.
        _exit(Dump(args[0], args[1], args[2]) ? 0 : 1);
    }

    [DllImport("libc")]
    static extern void _exit(int status);

    [DllImport("libc")]
    static extern int prctl(int option, nint argument, nint unused3, nint unused4, nint unused5);

    static bool Dump(string createdump, string option, string file)
    {
        const int PR_SET_PTRACER = 0x59616d61;

        // Where Yama is on, only an ancestor may trace a process unless that names its tracer.
        _ = prctl(PR_SET_PTRACER, Environment.ProcessId, 0, 0, 0);
        using var child = Process.Start(createdump, [option, "-f", file, $"{Environment.ProcessId}"]);
        child.WaitForExit();
        return child.ExitCode == 0;
    }
}
