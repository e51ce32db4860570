package probes;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file of tab-separated rows. A class is written as its programmers spell it. */
final class Table implements AutoCloseable {
    private final Writer writer;

    Table(Path file) throws IOException {
        writer = Files.newBufferedWriter(file);
    }

    void row(Object... cells) throws IOException {
        for (int i = 0; i < cells.length; i++) {
            writer.write(cells[i] instanceof Class ? ((Class<?>) cells[i]).getTypeName() : cells[i].toString());
            writer.write(i + 1 < cells.length ? '\t' : '\n');
        }
    }

    @Override
    public void close() throws IOException {
        writer.close();
    }
}
