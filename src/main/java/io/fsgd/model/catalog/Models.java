package io.fsgd.model.catalog;

import io.fsgd.model.Documents;
import io.fsgd.model.LimitSettings;
import io.fsgd.model.ModelException;
import io.fsgd.model.ModelException.Kind;
import io.fsgd.model.Names;
import io.fsgd.model.cache.ReadCache;
import io.fsgd.model.definition.Blueprint;
import io.fsgd.model.definition.Definition;
import io.fsgd.model.training.Committer;
import io.fsgd.model.training.Lanes;
import io.fsgd.store.Head;
import io.fsgd.store.ModelEntity;
import io.fsgd.store.ModelRepository;
import io.fsgd.store.StateStore;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;
import tools.jackson.core.JacksonException;

/** Creates, lists and deletes models. None of this reads a state, so it all works on a model whose state is damaged. */
@Service
public final class Models {
    private final ModelRepository models;
    private final StateStore states;
    private final TransactionTemplate transactions;
    private final Documents documents;
    private final ReadCache readCache;
    private final Committer committer;
    private final Lanes lanes;
    private final LimitSettings limits;

    Models(
            ModelRepository models,
            StateStore states,
            TransactionTemplate transactions,
            Documents documents,
            ReadCache readCache,
            Committer committer,
            Lanes lanes,
            LimitSettings limits) {
        this.models = models;
        this.states = states;
        this.transactions = transactions;
        this.documents = documents;
        this.readCache = readCache;
        this.committer = committer;
        this.lanes = lanes;
        this.limits = limits;
    }

    public ModelDescription create(Definition definition) {
        return create(Blueprint.of(definition), 0, 0, new byte[0]);
    }

    public ModelDescription describe(String name) {
        return describe(find(name));
    }

    /** One page of the models, by name. */
    public Page<ModelDescription> list(int page, int size) {
        return models.findAll(PageRequest.of(page, size, Sort.by("name"))).map(this::describe);
    }

    /** One page of the models whose names match a regular expression, in PostgreSQL's syntax. */
    public Page<ModelDescription> list(String pattern, int page, int size) {
        return models.findByPattern(pattern, PageRequest.of(page, size)).map(this::describe);
    }

    public void delete(String name) {
        int deleted = lanes.alone(Names.ofModel(name), () -> {
            int rows = models.deleteByName(name);
            readCache.forget(name);
            committer.forget(name);
            return rows;
        });
        if (deleted == 0) {
            throw ModelException.noSuchModel(name);
        }
    }

    ModelEntity find(String name) {
        return models.findByName(Names.ofModel(name)).orElseThrow(() -> ModelException.noSuchModel(name));
    }

    public ModelDescription create(Blueprint blueprint, long version, long observations, byte[] state) {
        checkLimits(blueprint);
        ModelEntity model = new ModelEntity(
                blueprint.name(),
                documents.write(blueprint.definition()),
                version,
                observations,
                Instant.now().truncatedTo(ChronoUnit.MICROS));
        try {
            transactions.executeWithoutResult(status -> {
                Head head = models.save(model).head();
                if (state.length > 0) {
                    states.save(head, null, new byte[0], state);
                }
            });
        } catch (DataIntegrityViolationException e) {
            throw taken(blueprint.name());
        }
        // Another instance may have deleted a model of this name a moment ago.
        readCache.forget(blueprint.name());
        return describe(model);
    }

    /** Refuses a valid name that a model has already. */
    public void requireFree(String name) {
        if (models.existsByName(name)) {
            throw taken(name);
        }
    }

    private void checkLimits(Blueprint blueprint) {
        requireFree(blueprint.name());
        int features = blueprint.spec().features().size();
        if (features >= limits.columns()) {
            throw ModelException.invalid("The model has " + features + " features and a target, and a row may have "
                    + limits.columns() + " columns (fsgd.limits.columns).");
        }
        if (models.count() >= limits.models()) {
            throw ModelException.invalid("There are " + limits.models()
                    + " models, which is the limit (fsgd.limits.models). Delete one first.");
        }
    }

    private static ModelException taken(String name) {
        return new ModelException(
                Kind.CONFLICT, "There is a model named '" + name + "' already. Choose another name, or delete it.");
    }

    private ModelDescription describe(ModelEntity model) {
        Head head = model.head();
        return new ModelDescription(
                definition(model), head.observations(), head.version(), model.createdAt(), model.updatedAt());
    }

    /** A damaged definition shows as a bare name, so that it does not take the list of models with it. */
    private Definition definition(ModelEntity model) {
        try {
            return documents.readStored(model.definition(), Definition.class);
        } catch (JacksonException e) {
            return Definition.unreadable(model.name());
        }
    }
}
