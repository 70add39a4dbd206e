package io.fsgd.spark;

import io.fsgd.model.definition.Blueprint;
import io.fsgd.table.text.Text;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** The parameters that the estimator hands on to its model, and what follows from them. */
record Shared(Param<String> readOptions, Param<String> predictionCol, Param<String> probabilityCol)
        implements Serializable {
    Shared(String uid) {
        this(
                new Param<>(uid, "readOptions", "options for reading rows, such as onError=skip&dateOrder=dmy"),
                new Param<>(uid, "predictionCol", "the column of predictions, or of the most probable classes"),
                new Param<>(uid, "probabilityCol", "for several classes, the column of their probabilities"));
    }

    void setDefaults(Params stage) {
        stage.setDefault(readOptions, "");
        stage.setDefault(predictionCol, "prediction");
        stage.setDefault(probabilityCol, "probability");
    }

    ReadSettings reading(Params stage) {
        Map<String, String> given = new HashMap<>();
        for (String option : stage.getOrDefault(readOptions).split("&", -1)) {
            String[] parts = option.strip().split("=", 2);
            if (!option.isBlank()) {
                given.put(parts[0], parts.length == 2 ? parts[1] : "");
            }
        }
        return new ReadSettings(given);
    }

    StructType withPredictions(Params stage, StructType schema, Blueprint model) {
        if (!model.spec().loss().linkFunction().hasClasses()) {
            return with(schema, stage.getOrDefault(predictionCol), DataTypes.DoubleType);
        }
        return with(
                with(schema, stage.getOrDefault(predictionCol), DataTypes.StringType),
                stage.getOrDefault(probabilityCol),
                DataTypes.createMapType(DataTypes.StringType, DataTypes.DoubleType, false));
    }

    private static StructType with(StructType schema, String name, DataType type) {
        if (Arrays.stream(schema.fieldNames()).anyMatch(name::equalsIgnoreCase)) {
            throw new Refusal("The rows have a column " + Text.quote(name)
                    + " already. Choose another name with setPredictionCol or setProbabilityCol.");
        }
        return schema.add(name, type, false);
    }
}
