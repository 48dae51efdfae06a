import copy
import json
import pickle
import zipfile
from dataclasses import replace

import pytest

from labelled_wells import labelled_well, small_model
from lithostep import InputError, default_settings
from lithostep.project import (
    BLOCKING,
    Entry,
    Project,
    Template,
    load_project,
    load_rock_model,
    load_template,
    save_project,
    save_rock_model,
    save_template,
)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: b"", "is empty"),
        (lambda text: text[: len(text) // 2].encode(), "is damaged"),
        (lambda text: pickle.dumps(small_model()), "not a Lithostep rock model"),
        (lambda text: b'{"trees": []}', "not a Lithostep rock model"),
        (lambda text: json.dumps(json.loads(text) | {"version": 99}).encode(), "newer Lithostep"),
        (lambda text: json.dumps(json.loads(text) | {"extra": 1}).encode(), "newer version"),
        (lambda text: json.dumps(json.loads(text) | {"rocks": ["30000"]}).encode(), "is damaged"),
    ],
)
def test_bad_files_are_refused_by_their_cause(tmp_path, spoil, message):
    save_rock_model(path := tmp_path / "m.json", small_model())
    assert load_rock_model(path) == small_model()
    path.write_bytes(spoil(path.read_text()))
    with pytest.raises(InputError, match=message):
        load_rock_model(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_model_that_an_editor_saved_again(tmp_path, encoding):
    save_rock_model(path := tmp_path / "m.json", small_model())
    path.write_text(json.dumps(json.loads(path.read_text()), indent=2, sort_keys=True), encoding)
    assert load_rock_model(path) == small_model()


def test_a_model_is_stored_and_held_once(tmp_path):
    well, model = labelled_well(1), small_model()
    models = [model, copy.copy(model), replace(model, notes=("Another.",)), None, model]
    entries = [
        Entry(well, number).with_part(BLOCKING, default_settings(well).with_learned(each))
        for number, each in enumerate(models)
    ]
    own = entries[4].get(BLOCKING)
    entries[4] = entries[4].with_part(BLOCKING, replace(own, rocks=own.rocks.with_net(["70000"])))
    save_project(tmp_path / "p.lithostep", Project(tuple(entries)))
    with zipfile.ZipFile(tmp_path / "p.lithostep") as archive:
        assert len(json.loads(archive.read("lithostep.json"))["models"]) == 2
    loaded = load_project(tmp_path / "p.lithostep").entries
    assert [entry.parts for entry in loaded] == [entry.parts for entry in entries]
    back = [entry.get(BLOCKING).learned for entry in loaded]
    assert back == models and back[0] is back[1] is back[4]
    save_template(tmp_path / "t", Template.of(entries[0]))
    assert load_template(tmp_path / "t").settings_for(labelled_well(3)).learned is back[0]


def test_a_file_that_went_through_other_tools(tmp_path):
    path = tmp_path / "m.json"
    save_rock_model(path, small_model())
    text = path.read_text()
    path.write_text(json.dumps(json.loads(text) | {"version": 1.0}))
    assert load_rock_model(path) == small_model()
    path.write_text(json.dumps(json.loads(text) | {"version": "1"}))
    with pytest.raises(InputError, match="'1' is not a number"):
        load_rock_model(path)
    path.write_text("// from the archive\n" + text)
    with pytest.raises(InputError, match="text before"):
        load_rock_model(path)
