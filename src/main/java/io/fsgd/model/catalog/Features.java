package io.fsgd.model.catalog;

import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.Learner;
import io.fsgd.model.cache.ReadCache;
import io.fsgd.model.definition.Blueprint;
import io.fsgd.model.definition.Definition.FeatureDefinition;
import io.fsgd.model.definition.FeatureEdits;
import java.util.function.UnaryOperator;
import org.springframework.stereotype.Service;

/** Adds, replaces and drops the features of a model that is in use. */
@Service
public final class Features {
    private final Revisions revisions;
    private final Models models;
    private final ReadCache readCache;

    Features(Revisions revisions, Models models, ReadCache readCache) {
        this.revisions = revisions;
        this.models = models;
        this.readCache = readCache;
    }

    /** Makes no new version if the model has this very feature already, so the request can be repeated. */
    public ModelDescription put(String model, String feature, FeatureDefinition given) {
        Blueprint present = readCache.reload(model).blueprint();
        if (FeatureEdits.put(present, feature, given).definition().equals(present.definition())) {
            return models.describe(model);
        }
        return change(model, feature, blueprint -> FeatureEdits.put(blueprint, feature, given));
    }

    public ModelDescription drop(String model, String feature) {
        return change(model, feature, blueprint -> FeatureEdits.drop(blueprint, feature));
    }

    private ModelDescription change(String model, String feature, UnaryOperator<Blueprint> edit) {
        return revisions.revise(model, before -> {
            Blueprint changed = edit.apply(before.blueprint());
            models.checkFeatureLimit(changed);
            Learner learner = before.learner();
            boolean newClock = FeatureEdits.changesClock(before.blueprint(), changed, feature);
            if (learner == null
                    || (!newClock && changed.spec().equals(before.blueprint().spec()))) {
                return new Revision(changed, learner);
            }
            if (newClock) {
                // A learner knows nothing of zones, so it is made to forget the feature by way of another type.
                FeatureDefinition other = FeatureDefinition.of(Feature.of(feature, FeatureType.NUMERIC));
                learner = learner.withFeatures(
                        FeatureEdits.put(before.blueprint(), feature, other).spec());
            }
            return new Revision(changed, learner.withFeatures(changed.spec()));
        });
    }
}
