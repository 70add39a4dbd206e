package io.fsgd.model;

import io.fsgd.table.Limits;
import jakarta.validation.constraints.Min;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;
import org.springframework.validation.annotation.Validated;

/**
 * How much one request, or all of them together, may ask for.
 *
 * @param bodySize of a body of rows, after decompression
 * @param categories distinct levels in one batch
 * @param importSize of an exported model, after decompression; the default admits the largest state that can be stored
 * @param snapshots named ones, per model
 * @param uploads bodies over a megabyte that are in progress at once
 * @param waitingWrites batches that are being learned or wait for their turn
 * @param labelRows rows that one request remembers or labels
 */
@Validated
@ConfigurationProperties("fsgd.limits")
public record LimitSettings(
        @DefaultValue("2GB") DataSize bodySize,
        @DefaultValue("2000") @Min(2) int columns,
        @DefaultValue("32KB") DataSize cellSize,
        @DefaultValue("16") @Min(8) int jsonDepth,
        @DefaultValue("500000") @Min(1) int categories,
        @DefaultValue("2000") @Min(2) int curvePoints,
        @DefaultValue("8GB") DataSize importSize,
        @DefaultValue("100000") @Min(1) int models,
        @DefaultValue("100") @Min(0) int snapshots,
        @DefaultValue("8") @Min(1) int uploads,
        @DefaultValue("256") @Min(1) int waitingWrites,
        @DefaultValue("100000") @Min(1) int labelRows) {

    public Limits table() {
        return new Limits(bodySize.toBytes(), columns, Math.toIntExact(cellSize.toBytes()), jsonDepth, categories);
    }
}
