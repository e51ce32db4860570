package probes;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Loads the JDK's own classes, and tells which may be instantiated. */
final class JdkClasses {
    private static final String[] MODULES = {"java.base", "java.desktop", "java.sql", "java.sql.rowset",
        "java.xml", "java.logging", "java.management", "java.naming", "java.net.http"};

    /** Static initialisers run only here: elsewhere they may open sockets, files or a display. */
    private static final String[] MAY_INITIALISE = {"gen.", "java.util.concurrent.", "java.util.stream.",
        "java.util.regex.", "java.time.", "java.math.", "java.text.", "java.lang.invoke.",
        "java.lang.ref.", "jdk.internal.vm.Continuation"};

    private static final Map<Class<?>, Boolean> harmless = new HashMap<>();

    /** All of the public API, and a fixed third of the internals to save time. */
    static void load() throws IOException {
        for (Path module : listModules()) {
            for (String name : namesIn(module)) {
                if (name.startsWith("java") || name.startsWith("jdk.internal.vm.")
                        || Math.floorMod(name.hashCode(), 3) == 0) {
                    find(name);
                }
            }
        }
    }

    /** JDK 8 has one jar in their place. */
    private static List<Path> listModules() throws IOException {
        if (Jvm.RELEASE == 8) {
            Path jar = Paths.get(System.getProperty("java.home"), "lib", "rt.jar");
            return Collections.singletonList(FileSystems.newFileSystem(jar, (ClassLoader) null).getPath("/"));
        }
        Path modules = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules");
        return Stream.of(MODULES).map(modules::resolve).collect(Collectors.toList());
    }

    /** Returns null if this JDK has no such class, or cannot load it. */
    static Class<?> find(String name) {
        try {
            return Class.forName(name, false, ClassLoader.getSystemClassLoader().getParent());
        } catch (ClassNotFoundException | LinkageError unusable) {
            return null;
        }
    }

    private static List<String> namesIn(Path module) throws IOException {
        if (!Files.isDirectory(module)) return Collections.emptyList();
        try (Stream<Path> files = Files.walk(module)) {
            return files.map(file -> module.relativize(file).toString())
                .filter(file -> file.endsWith(".class") && !file.endsWith("-info.class"))
                .map(file -> file.substring(0, file.lastIndexOf('.')).replace('/', '.'))
                .sorted().collect(Collectors.toList());
        }
    }

    /** Whether initialising the class runs no code, or only code from MAY_INITIALISE. */
    static boolean isHarmless(Class<?> c) throws IOException {
        if (c == null || !Jvm.UNSAFE.shouldBeInitialized(c)) return true;
        Boolean known = harmless.get(c);
        if (known != null) return known;

        boolean result = isHarmless(c.getSuperclass());
        for (Class<?> i : c.getInterfaces()) result = result && isHarmless(i);
        result = result && (Stream.of(MAY_INITIALISE).anyMatch(c.getName()::startsWith) || lacksInitialiser(c));
        harmless.put(c, result);
        return result;
    }

    private static boolean lacksInitialiser(Class<?> c) throws IOException {
        try (InputStream in = c.getResourceAsStream("/" + c.getName().replace('.', '/') + ".class")) {
            return in != null && new BufferedReader(new InputStreamReader(in, StandardCharsets.ISO_8859_1))
                .lines().noneMatch(line -> line.contains("<clinit>"));
        }
    }
}
