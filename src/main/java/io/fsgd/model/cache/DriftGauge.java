package io.fsgd.model.cache;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import org.springframework.stereotype.Component;

/** Counts the models that have a drifting feature. Each version of a model is tested once, when it is first counted. */
@Component
final class DriftGauge {
    DriftGauge(ReadCache readCache, MeterRegistry meters) {
        Gauge.builder("fsgd.models.drifting", readCache, DriftGauge::count)
                .description("Models in this instance's memory whose metrics name a drifting feature")
                .register(meters);
    }

    private static double count(ReadCache readCache) {
        return (double) readCache
                .views()
                .filter(view -> !view.metrics().drift().isEmpty())
                .count();
    }
}
