package io.fsgd.table.text;

/** A row among the rows of data and its first line, both from 1: within a chunk, or within the whole file. */
public record Place(long row, long line) {

    /** This place in a chunk, as a place in a file that has {@code before} rows and lines ahead of the chunk. */
    public Place after(Place before) {
        return new Place(before.row + row, before.line + line);
    }
}
