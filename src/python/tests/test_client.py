import contextlib
import http.server
import pickle
import socket
import threading
import time
from urllib.parse import urlsplit

import numpy as np
import pandas as pd
import pytest
import requests
from pandas.testing import assert_frame_equal, assert_index_equal

import fsgd


def test_predictions_keep_the_index_and_are_those_of_the_api(client, regression, rows):
    answer = regression.predict(rows, level=0.9, explain=True)

    assert_index_equal(answer.index, rows.index)
    assert (answer.dtypes == "float64").all()
    np.testing.assert_allclose(answer.intercept + answer.filter(like="contributions.").sum(axis=1), answer.prediction)
    plain = requests.post(
        f"{client.url}/api/v1/models/{regression.name}/predictions", rows.to_csv(index=False).encode()
    )
    assert answer.prediction.tolist() == [each["prediction"] for each in plain.json()["predictions"]]
    assert regression.predict(rows[:0]).empty


def test_columns_keep_their_types(client):
    frame = pd.DataFrame(
        {
            "code": pd.Categorical([1, 2, 1]),
            "nullable": pd.array([1, None, 3], "Int64"),
            "mixed": [1, "a", None],
            "wait": pd.to_timedelta([1, 2, 3], "h"),
            "band": pd.cut([1, 5, np.nan], [0, 2, 9]),
            "either": pd.Categorical([1, "a", 1]),
            7: [0.5, 1.5, 2.5],
        },
        index=pd.date_range("2024-01-01", periods=3, tz="Europe/Paris", name="at"),
    )

    assert client.preview(frame).type.to_dict() == {
        "code": "categorical",
        "nullable": "numeric",
        "mixed": "categorical",
        "wait": "numeric",
        "band": "categorical",
        "either": "categorical",
        "7": "numeric",
        "at": "timestamp",
    }


def test_pieces_give_the_same_model_and_show_their_progress(create, regression, rows, capsys):
    whole, pieced = (create(features=regression.describe()["features"]) for _ in range(2))
    whole.learn(rows, order="given")
    assert capsys.readouterr().err == ""

    receipt = pieced.learn(rows, order="given", piece_rows=250)

    assert (receipt["accepted"], receipt["version"]) == (600, 3)
    assert "100%" in capsys.readouterr().err
    assert_frame_equal(pieced.predict(rows, piece_rows=77), whole.predict(rows), check_exact=True)


def test_a_failed_piece_is_placed_in_the_frame_and_a_key_resumes_after_it(create):
    model = create(features=[{"name": "x"}])
    frame = pd.DataFrame({"x": np.arange(30.0), "y": 1.0})

    with pytest.raises(fsgd.InvalidRequest, match=r"from row 21.*20 rows before") as refusal:
        model.learn(frame.replace(24, np.inf), piece_rows=10, idempotency_key="load")
    assert (refusal.value.problem["row"], refusal.value.problem["column"]) == (25, "x")
    assert pickle.loads(pickle.dumps(refusal.value)).problem == refusal.value.problem
    assert model.learn(frame, piece_rows=10, idempotency_key="load")["observations"] == 30


def test_a_warning_names_its_piece(create):
    frame = pd.DataFrame({"x": [1, 2, 3, "four"], "y": 1.0})

    with pytest.warns(fsgd.ServiceWarning, match=r"piece from row 3: Skipped 1 row.*Row 2"):
        create(features=[{"name": "x"}]).learn(frame, piece_rows=2, onError="skip")


def test_problems_become_exceptions_and_warnings_point_at_the_caller(client, create, regression, rows):
    with pytest.raises(fsgd.NotFound, match="absent"):
        client.model("absent").describe()
    with pytest.raises(fsgd.Conflict, match="no observations"):
        create().predict(rows)
    with pytest.raises(fsgd.InvalidRequest, match="loss"):
        create(loss="cubed")
    with pytest.raises(TypeError, match="DataFrame"):
        regression.predict([[1]])
    with pytest.raises(ValueError, match="not the name"):
        regression.delete_snapshot("..")
    with pytest.raises(ValueError, match="address"):
        fsgd.Client("localhost:8080")
    with pytest.raises(ValueError, match="line break") as refusal:
        fsgd.Client(client.url, "secret\nkey")
    assert "secret" not in str(refusal.value)
    with pytest.raises(ValueError, match="idempotency_key"):
        create().learn(rows, idempotency_key="☃")
    with pytest.raises(ValueError, match="piece_rows"):
        regression.predict(rows, piece_rows=1e5)
    with pytest.warns(fsgd.ServiceWarning, match="extra") as caught:
        regression.predict(rows.assign(extra=1))
    assert caught[0].filename == __file__


def test_the_other_routes(client, create, rows):
    model = create(features=[{"name": "x"}])
    model.learn(rows)
    before = model.predict(rows)
    model.snapshot("good")
    assert model.evaluate(rows)["calibration"].rows.sum() == 600
    assert model.metrics()["overall"]["loss"] > 0
    assert model.components("x", points=5).x.isna().tolist() == [False] * 5 + [True]

    model.predict(rows.rename_axis("id"), remember="id")
    assert model.label(rows.rename_axis("id")[["y"]], piece_rows=400)["accepted"] == 600
    assert len(model.set_feature("km/h", type="cyclic", period=np.int64(9))["features"]) == 2
    assert len(model.drop_feature("km/h")["features"]) == 1
    assert_frame_equal(model.predict(rows, snapshot="good"), before)
    assert model.restore("good")["observations"] == 600
    model.delete_snapshot("good")
    assert "good" not in model.snapshots().index

    copy = client.import_model("copy", model.export())
    assert_frame_equal(copy.predict(rows), before, check_exact=True)
    assert client.models().observations["copy"] == 600
    copy.learn(rows)
    client.import_model("copy", model.export(), replace=True)
    assert_frame_equal(copy.predict(rows), before, check_exact=True)
    copy.delete()
    assert "copy" not in client.models().index


def test_a_busy_service_is_asked_again(client, create):
    model = create()
    large = pd.DataFrame(np.random.default_rng(1).random((70_000, 2)), columns=["x", "y"])
    address = urlsplit(client.url)
    # An upload that stalls takes the service's only place for one. The service says 100 once it has the place.
    with socket.create_connection((address.hostname, address.port)) as stalled:
        stalled.sendall(
            b"POST /api/v1/preview HTTP/1.1\r\nHost: localhost\r\nContent-Length: 2000000\r\n"
            b"Expect: 100-continue\r\n\r\n"
        )
        assert b"100" in stalled.recv(100)
        with pytest.raises(fsgd.Busy, match="uploads are in progress"):
            fsgd.Client(client.url, patience=0).model(model.name).learn(large)
        threading.Timer(0.5, stalled.close).start()
        started = time.monotonic()

        assert model.learn(large)["observations"] == 70_000
        assert time.monotonic() - started > 1


@contextlib.contextmanager
def losing_two_answers(url):
    """A proxy that passes every request on, but answers the first with 503 and the second not at all."""
    keys = []

    class Proxy(http.server.BaseHTTPRequestHandler):
        def do_POST(self):
            keys.append(self.headers["Authorization"])
            body = self.rfile.read(int(self.headers["Content-Length"]))
            answer = requests.post(url + self.path, body, headers=dict(self.headers))
            if len(keys) != 2:
                self.send_response(503 if len(keys) == 1 else answer.status_code)
                self.end_headers()
                self.wfile.write(answer.content)

    with http.server.HTTPServer(("127.0.0.1", 0), Proxy) as proxy:
        threading.Thread(target=proxy.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{proxy.server_port}", keys
        proxy.shutdown()


def test_a_batch_whose_answer_is_lost_counts_once(client, create, rows):
    model = create()
    with losing_two_answers(client.url) as (url, keys):
        fsgd.Client(url, "a-key").model(model.name).learn(rows)

    assert keys == ["Bearer a-key"] * 3
    assert model.describe()["observations"] == 600


def test_a_refused_key_says_how_to_give_one(root):
    key = "k" * 40
    with fsgd.local(root / "target/fsgd-service.jar", settings={"fsgd.security.write-keys": key}, key=key) as keyed:
        assert keyed.models().empty
        with pytest.raises(fsgd.Denied, match="FSGD_API_KEY"):
            pickle.loads(pickle.dumps(keyed)).models()


def test_a_service_that_cannot_start_says_why(tmp_path):
    with pytest.raises(FileNotFoundError, match="mvnw package"):
        fsgd.local(tmp_path / "broken.jar")
    (tmp_path / "broken.jar").write_text("not a jar")
    with pytest.raises(fsgd.Unreachable, match="corrupt jarfile"):
        fsgd.local(tmp_path / "broken.jar")


def test_a_model_is_tested_on_held_out_rows_and_handed_over(client):
    random = np.random.default_rng(1)
    frame = pd.DataFrame({"id": [f"c{i}" for i in range(500)], "x": random.random(500)})
    frame["y"] = (random.random(500) < frame.x).astype(int)
    model = client.create("handed-over", target="y", loss="logistic", exclude=["id"])

    assert model.learn(frame, holdOut=0.2, piece_rows=50)["accepted"] == 400
    figures = model.evaluate(frame, holdOut=0.2)
    assert figures["confusion"].to_numpy().sum() == 100
    assert figures["thresholds"].recall.is_monotonic_decreasing
    assert model.predict(frame, keep=["id"]).id.tolist() == frame.id.tolist()
    assert model.export("ratings").startswith(b"PK")
    assert b"<svg" in model.export("report")
    assert model.training()["stage"] == "idle"
    with pytest.raises(fsgd.Conflict, match="no batch in progress"):
        model.cancel()
    model.delete()


def test_the_past_of_a_series_comes_back_with_its_times(create):
    days = pd.date_range("2024-01-01", periods=30)
    model = create(series=["store"])
    model.learn(pd.DataFrame({"day": days.repeat(2), "store": ["a", "b"] * 30, "y": range(60)}))

    past = model.past(2, store="b")
    assert past.day.tolist() == days[-2:].tolist()
    assert past.y.tolist() == [57, 59]


def test_kept_columns_of_any_type_come_back_as_text(regression, rows):
    answer = regression.predict(rows, keep="*")

    np.testing.assert_array_equal(answer.x.replace("", "nan").astype(float), rows.x)
    assert answer.kind.tolist() == rows.kind.fillna("").tolist()
    assert answer["count"].tolist() == rows["count"].astype(str).tolist()


def test_an_effect_is_banded_set_by_hand_and_freed_again(create):
    random = np.random.default_rng(1)
    frame = pd.DataFrame({"age": random.uniform(18, 80, 2000), "area": random.choice(["A", "B"], 2000)})
    frame["y"] = random.poisson(np.where(frame.age < 25, 4, 2))
    model = create(loss="poisson")
    model.learn(frame)
    asked = pd.DataFrame({"age": [19, 24, 25, 25], "area": ["A", "A", "A", "B"]})

    model.shape_feature("age", breaks=np.array([25, 60]))
    model.shape_feature("area", fixed=np.log(pd.Series({"A": 1, "B": 1.2})))
    young, nearly, older, elsewhere = model.predict(asked).prediction
    assert young == nearly == pytest.approx(2 * older, rel=0.15)
    assert elsewhere == pytest.approx(1.2 * older)

    model.shape_feature("age", "linear")
    assert model.shape_feature("area")["features"] == [
        {"name": "age", "type": "numeric", "shape": "linear"},
        {"name": "area", "type": "categorical"},
    ]
    with pytest.raises(ValueError, match="no feature 'agee'"):
        model.shape_feature("agee", "smooth")
