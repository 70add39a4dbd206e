"""The routes of one model."""

import base64
import html
import uuid
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

import pandas as pd

from fsgd import frames, plots
from fsgd.connection import Connection
from fsgd.errors import warn

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Model:
    """A model on a service. It holds only the name, so every call sees the model as it is now.

    Where a method takes `**options`, they are the route's query parameters, such as `onError="skip"`.
    """

    def __init__(self, connection: Connection, name: str) -> None:
        self.name = name
        self._connection = connection
        self._path = f"models/{_segment(name)}"

    def describe(self) -> dict[str, Any]:
        """The definition, with `observations` and `version`."""
        return self._connection.json("GET", self._path)

    def delete(self) -> None:
        """Deletes the model and its snapshots."""
        self._connection.send("DELETE", self._path)

    def learn(
        self,
        frame: pd.DataFrame,
        *,
        idempotency_key: str | None = None,
        piece_rows: int | None = None,
        progress: bool = True,
        **options: Any,
    ) -> dict[str, Any]:
        """Learns rows with their targets, and gives the counts of the whole frame.

        A large frame goes in pieces, each of which counts wholly or not at all, and once however often it is sent.
        If you give an `idempotency_key`, the same call can be repeated after a failure, and learns only what is left.
        """
        return self._teach("observations", frame, idempotency_key, piece_rows, progress, options)

    def training(self) -> dict[str, Any]:
        """The `stage` and the `rowsDone` of the oldest batch in progress. The stage is "idle" if there is none."""
        return self._connection.json("GET", f"{self._path}/training")

    def cancel(self) -> None:
        """Stops that batch, of which nothing is then learned. The earlier pieces of its frame stay learned."""
        self._connection.send("DELETE", f"{self._path}/training")

    def label(
        self,
        frame: pd.DataFrame,
        *,
        idempotency_key: str | None = None,
        piece_rows: int | None = None,
        progress: bool = True,
        **options: Any,
    ) -> dict[str, Any]:
        """Learns the targets of rows that `predict(remember=...)` kept. The frame holds their ids and targets."""
        rows = self._remembered_rows() if piece_rows is None else piece_rows
        return self._teach("labels", frame, idempotency_key, rows, progress, options)

    def predict(
        self,
        frame: pd.DataFrame,
        *,
        level: float | None = None,
        explain: bool = False,
        snapshot: str | None = None,
        remember: str | None = None,
        keep: Sequence[str] | str = (),
        piece_rows: int | None = None,
        progress: bool = True,
        **options: Any,
    ) -> pd.DataFrame:
        """Gives `prediction` under the frame's index; for several classes, also `label` and `probabilities.<label>`.

        `level` adds an interval with that coverage, and `explain` adds `intercept` and `contributions.<term>`.
        `remember` names a column of ids under which the rows wait for `label`. `keep` names columns that come
        back as text, or is "*" for all.
        """
        query = {"_level": level, "_explain": explain, "_snapshot": snapshot, "_remember": remember, **options}
        if keep:
            query["_keep"] = keep if isinstance(keep, str) else ",".join(keep)
        if remember is not None and piece_rows is None:
            piece_rows = self._remembered_rows()

        def send(start: int, body: bytes) -> dict[str, Any]:
            answer = self._post("predictions", body, query)
            answer["predictions"] = frames.flattened(answer["predictions"])
            return answer

        if isinstance(frame, pd.DataFrame) and len(frame) == 0:
            columns = ["prediction"] if level is None else ["prediction", "lower", "upper"]
            return pd.DataFrame(columns=columns, index=frame.index, dtype=float)
        answers = frames.in_pieces(frame, piece_rows, progress, send)
        predictions: pd.DataFrame = pd.concat([answer["predictions"] for answer in answers]).set_axis(frame.index)
        predictions.attrs["version"] = answers[-1]["version"]
        return predictions

    def forecast(
        self,
        steps: int = 1,
        *,
        level: float | None = None,
        explain: bool = False,
        snapshot: str | None = None,
        **series: Any,
    ) -> pd.DataFrame:
        """Gives the next steps of each series, with `time` and a column `series.<name>` for each of its keys.

        Other keywords choose series by their levels, as in `forecast(14, store=7)`. The rest is as for `predict`.
        """
        query = {"steps": steps, "_level": level, "_explain": explain, "_snapshot": snapshot, **series}
        answer = self._connection.json("GET", f"{self._path}/forecasts", params=query)
        if not answer["forecasts"]:
            return pd.DataFrame({"time": pd.to_datetime([]), "prediction": pd.Series(dtype=float)})
        forecasts = frames.flattened(answer["forecasts"])
        forecasts["time"] = pd.to_datetime(forecasts["time"])
        forecasts.attrs["version"] = answer["version"]
        return forecasts

    def past(self, rows: int = 1000, **series: Any) -> pd.DataFrame:
        """The latest rows that a model with a time keeps. Keywords choose series, as for `forecast`."""
        answer = self._connection.json("GET", f"{self._path}/past", params={"rows": rows, **series})
        frame = pd.DataFrame(answer["rows"])
        if len(frame) > 0:
            time = self.describe()["time"]
            frame[time] = pd.to_datetime(frame[time], format="ISO8601")
        frame.attrs.update(version=answer["version"], complete=answer["complete"])
        return frame

    def evaluate(self, frame: pd.DataFrame, *, snapshot: str | None = None, **options: Any) -> dict[str, Any]:
        """Scores rows with their targets and learns nothing. They go in one piece, as the figures do not add up.

        `calibration`, `thresholds` and `lift` are frames. So is `confusion`, with a row for each observed class.
        """
        figures = self._post("evaluations", frames.parquet(frame), {"_snapshot": snapshot, **options})
        warn(figures["warnings"])
        for table in figures.keys() & {"calibration", "thresholds", "lift"}:
            figures[table] = pd.DataFrame(figures[table])
        if "confusion" in figures:
            counts = pd.DataFrame.from_dict(figures["confusion"], orient="index").fillna(0)
            figures["confusion"] = counts.rename_axis(index="observed", columns="predicted")
        return figures

    def metrics(self, *, snapshot: str | None = None) -> dict[str, Any]:
        """The loss on rows before they were learned, and drift."""
        return self._connection.json("GET", f"{self._path}/metrics", params={"_snapshot": snapshot})

    def components(self, term: str | None = None, *, snapshot: str | None = None, **options: Any) -> pd.DataFrame:
        """A row for each point of each curve, the most important term first. `attrs` holds the intercept."""
        query = {"term": term, "_snapshot": snapshot, **options}
        answer = self._connection.json("GET", f"{self._path}/components", params=query)
        components = answer.pop("components")
        curves = [frames.points_of(component) for component in components]
        points = pd.concat(curves, ignore_index=True) if curves else pd.DataFrame(columns=["term", "type", "x", "y"])
        points.attrs.update(answer, axes={component["term"]: component["axes"] for component in components})
        return points

    def plot(self, term: str | None = None, **options: Any) -> "Figure":
        """Draws the curves that `components` gives for the same arguments."""
        return plots.plot(self.components(term, **options))

    def set_feature(self, name: str, **definition: Any) -> dict[str, Any]:
        """Adds or replaces a feature, as in `set_feature("hour", type="cyclic", period=24)`."""
        return self._connection.json("PUT", f"{self._path}/features/-", params={"column": name}, json=definition)

    def shape_feature(
        self,
        name: str,
        shape: str | None = None,
        *,
        breaks: Iterable[float] | None = None,
        fixed: "Mapping[Any, float] | pd.Series[float] | None" = None,
    ) -> dict[str, Any]:
        """Decides the form of a feature's effect, and keeps its other settings. With only a name, it frees it again.

        `shape` is "smooth" or "linear", and `breaks` are the cut points of bands. `fixed` maps levels or points to
        effects on the link scale, which are then never learned.
        """
        features = {feature.pop("name"): feature for feature in self.describe().get("features", [])}
        if name not in features:
            raise ValueError(f"The model has no feature {name!r}; its features are {list(features)}.")
        if not (fixed is None or isinstance(fixed, Mapping | pd.Series)):
            raise TypeError(f"fixed is {fixed!r}; give effects by level or by point, such as {{'A': 0, 'B': 0.18}}.")
        form = {
            "shape": shape,
            "breaks": None if breaks is None else list(breaks),
            "fixed": None if fixed is None else {"x": list(fixed.keys()), "y": list(dict(fixed).values())},
        }
        settings = {**features[name], **form}
        return self.set_feature(name, **{field: value for field, value in settings.items() if value is not None})

    def drop_feature(self, name: str) -> dict[str, Any]:
        return self._connection.json("DELETE", f"{self._path}/features/-", params={"column": name})

    def snapshots(self) -> pd.DataFrame:
        return frames.listing(self._connection.json("GET", f"{self._path}/snapshots")["snapshots"], "label")

    def snapshot(self, label: str) -> dict[str, Any]:
        """Saves the model as it is now."""
        return self._connection.json("POST", f"{self._path}/snapshots", json={"label": label})

    def restore(self, label: str) -> dict[str, Any]:
        """Rolls the model back to a snapshot."""
        return self._connection.json("POST", f"{self._path}/snapshots/{_segment(label)}/restore")

    def delete_snapshot(self, label: str) -> None:
        self._connection.send("DELETE", f"{self._path}/snapshots/{_segment(label)}")

    def export(self, format: str = "json", **options: Any) -> bytes:
        """The model as a file: "json", which `Client.import_model` reads, "sql", "onnx", "ratings" or "report"."""
        return self._connection.send("GET", f"{self._path}/export", params={"format": format, **options}).content

    def __repr__(self) -> str:
        return f"<fsgd.Model {self.name!r} at {self._connection.url}>"

    def _repr_html_(self) -> str:
        """A notebook shows the definition in a line, and the service's own picture of the curves."""
        about = self.describe()
        line = f": predicts {about['target']} with the {about['loss']} loss, from {about['observations']:,} rows"
        heading = f"<p><b>{html.escape(self.name)}</b>{html.escape(line)}</p>"
        if about["observations"] == 0:
            return heading
        picture = self._connection.send("GET", f"{self._path}/components", headers={"Accept": "image/svg+xml"})
        source = "data:image/svg+xml;base64," + base64.b64encode(picture.content).decode()
        return f'{heading}<img alt="The curves of the model" style="max-width: 100%" src="{source}">'

    def _teach(
        self, route: str, frame: pd.DataFrame, key: str | None, rows: int | None, progress: bool, query: dict[str, Any]
    ) -> dict[str, Any]:
        prefix = str(key or uuid.uuid4().hex)
        if not (prefix.isascii() and prefix.isprintable()):
            raise ValueError(f"idempotency_key is {key!r}; give printable ASCII characters.")
        if "holdOut" in query:
            # An evaluation takes the frame whole, and must find the same rows held out.
            rows = max(1, len(frame))
        receipts = frames.in_pieces(
            frame, rows, progress, lambda start, body: self._post(route, body, query, f"{prefix}-{start}")
        )
        total = receipts[-1]
        for receipt in reversed(receipts[:-1]):
            for field in total.keys() & {"accepted", "skipped", "warnings", "unknown", "expired", "repeated"}:
                total[field] = receipt[field] + total[field]
        return total

    def _post(self, route: str, body: bytes, query: dict[str, Any], key: str | None = None) -> dict[str, Any]:
        """Sends rows, and leaves the answer's warnings to the caller."""
        headers = {"Content-Type": "application/octet-stream", "Idempotency-Key": key}
        path = f"{self._path}/{route}"
        response = self._connection.send("POST", path, repeatable=True, data=body, params=query, headers=headers)
        return dict(response.json())

    def _remembered_rows(self) -> int:
        """The most rows that the service remembers or labels in one request, with its default limits."""
        return min(100_000, 2_000_000 // (len(self.describe().get("features", [])) + 4))


def _segment(name: str) -> str:
    """A name as one part of a path. The dots would otherwise lead to the route above."""
    if not isinstance(name, str) or name in ("", ".", "..") or "/" in name:
        raise ValueError(f"{name!r} is not the name of a model or a snapshot.")
    return quote(name, safe="")
