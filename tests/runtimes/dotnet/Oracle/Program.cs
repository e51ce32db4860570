using Microsoft.Diagnostics.Runtime;

namespace Oracle;

///   Oracle generate SEED          prints random classes for the subject
///   Oracle describe CORE DAC...   writes what ClrMD sees in each core to CORE.truth
static class Program
{
    static void Main(string[] args)
    {
        if (args[0] == "generate")
            Console.Write(new RandomClasses(int.Parse(args[1])).Generate());
        else
            for (int i = 1; i + 1 < args.Length; i += 2)
                Describe(args[i], args[i + 1]);
    }

    static void Describe(string core, string dac)
    {
        // No symbol server is asked for anything: the DAC is the one that came with the runtime.
        using var target = DataTarget.LoadDump(core, new DataTargetOptions { SymbolPaths = [] });
        using var runtime = target.ClrVersions.Single().CreateRuntime(dac, ignoreMismatch: true);
        using var output = new StringWriter();

        new Truth(runtime.Heap, output).Write();
        File.WriteAllText(core + ".truth", output.ToString());
    }
}
