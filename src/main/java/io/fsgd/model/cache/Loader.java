package io.fsgd.model.cache;

import io.fsgd.learn.InvalidSpecException;
import io.fsgd.learn.InvalidStateException;
import io.fsgd.learn.Learner;
import io.fsgd.model.Documents;
import io.fsgd.model.ModelException;
import io.fsgd.model.ModelException.Kind;
import io.fsgd.model.Names;
import io.fsgd.model.definition.Blueprint;
import io.fsgd.model.definition.Definition;
import io.fsgd.store.Head;
import io.fsgd.store.StateStore;
import io.fsgd.store.codec.StateCodec;
import io.fsgd.store.codec.StateFormatException;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import tools.jackson.core.JacksonException;

/** Turns what is stored back into learners, and says which model or snapshot is damaged if it cannot. */
@Component
public final class Loader {
    private final StateStore states;
    private final Documents documents;

    Loader(StateStore states, Documents documents) {
        this.states = states;
        this.documents = documents;
    }

    public LiveModel load(String name) {
        StateStore.Stored stored = stored(name);
        Blueprint blueprint = blueprint(name, stored.definition());
        Learner learner = learner(
                blueprint,
                stored.state(),
                stored.head().observations(),
                "model '" + name + "'",
                "Restore one of its snapshots, or delete the model.");
        return new LiveModel(stored.head(), blueprint, stored.state(), learner);
    }

    public StateStore.Stored stored(String name) {
        return states.load(Names.ofModel(name)).orElseThrow(() -> ModelException.noSuchModel(name));
    }

    /** Locks a model until the end of the transaction. */
    public Head lock(String name) {
        return states.lock(Names.ofModel(name)).orElseThrow(() -> ModelException.noSuchModel(name));
    }

    public Blueprint blueprint(String name, String definition) {
        try {
            return Blueprint.of(documents.readStored(definition, Definition.class));
        } catch (JacksonException | InvalidSpecException | ModelException e) {
            throw new ModelException(
                    Kind.CORRUPT, "The stored definition of model '" + name + "' is damaged. Delete the model.");
        }
    }

    public static boolean intact(byte[] state) {
        try {
            StateCodec.decode(state);
            return true;
        } catch (StateFormatException e) {
            return false;
        }
    }

    /** The learner that saved a state, or null if it had seen nothing. */
    public static @Nullable Learner learner(
            Blueprint blueprint, byte[] state, long observations, String owner, String remedy) {
        if (state.length == 0 && observations == 0) {
            return null;
        }
        try {
            return blueprint.method().restore(blueprint.spec(), StateCodec.decode(state));
        } catch (StateFormatException | InvalidStateException e) {
            throw new ModelException(
                    Kind.CORRUPT, "The stored state of " + owner + " is damaged. " + e.getMessage() + " " + remedy);
        }
    }
}
