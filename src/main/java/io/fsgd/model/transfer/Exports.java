package io.fsgd.model.transfer;

import io.fsgd.learn.Predictor;
import io.fsgd.model.Documents;
import io.fsgd.model.cache.LiveModel;
import io.fsgd.model.cache.Loader;
import io.fsgd.model.cache.ModelView;
import io.fsgd.model.capacity.Budget;
import io.fsgd.model.capacity.Budget.Reservation;
import io.fsgd.model.capacity.Heap;
import io.fsgd.model.onnx.ScoringGraph;
import io.fsgd.model.ratings.RatingWorkbook;
import io.fsgd.model.sql.Dialect;
import io.fsgd.model.sql.ScoringQuery;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import org.springframework.stereotype.Service;

/** Writes a model out: whole, as the document that {@link Export} describes, or as a query or graph that predicts. */
@Service
public final class Exports {
    /** Beside the loaded model, an export holds its tables and a second state. The document goes to a temporary file. */
    private static final int COPIES = 2;

    private final Loader loader;
    private final Documents documents;
    private final Budget budget;

    Exports(Loader loader, Documents documents, Heap heap) {
        this.loader = loader;
        this.documents = documents;
        this.budget = heap.learning();
    }

    /**
     * The model as the database has it now.
     *
     * @param withSample whether the state keeps the learner's sample of training rows
     */
    public Download export(String name, boolean withSample) throws IOException {
        try (Reservation room = budget.reserve(COPIES * loader.heapFor(name))) {
            LiveModel model = loader.load(name);
            return Download.of(out -> write(model, withSample, out));
        }
    }

    /** A query that adds the model's predictions to a table. It holds no training rows. */
    public Download sql(String name, Dialect dialect, String table) throws IOException {
        try (Reservation room = budget.reserve(COPIES * loader.heapFor(name))) {
            LiveModel model = loader.load(name);
            Predictor predictor = ModelView.of(model).predictor();
            return Download.of(out -> {
                try (Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8))) {
                    ScoringQuery.write(model.blueprint(), predictor, dialect, table, text);
                }
            });
        }
    }

    /** An ONNX model that predicts. It holds no training rows. */
    public Download onnx(String name) throws IOException {
        try (Reservation room = budget.reserve(COPIES * loader.heapFor(name))) {
            LiveModel model = loader.load(name);
            Predictor predictor = ModelView.of(model).predictor();
            return Download.of(out -> ScoringGraph.write(
                    model.blueprint(), predictor, model.head().version(), out));
        }
    }

    /** A workbook of rating tables. It holds no training rows. */
    public Download ratings(String name) throws IOException {
        try (Reservation room = budget.reserve(COPIES * loader.heapFor(name))) {
            return Download.of(new RatingWorkbook(loader.load(name))::write);
        }
    }

    private void write(LiveModel model, boolean withSample, OutputStream out) {
        String definition = documents.write(model.blueprint().definition());
        ExportWriter.write(
                definition, model.head().observations(), model.head().version(), model.learner(), withSample, out);
    }
}
