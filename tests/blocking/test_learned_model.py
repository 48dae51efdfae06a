"""The learned model, on synthetic wells whose rocks are known."""

import json
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from sklearn.neural_network import MLPClassifier

from labelled_wells import labelled_well, small_model
from lithostep import Curve, InputError, SettingError, Well, block_well, default_settings, fit_steps
from lithostep.blocking import Labels, Noise, RockInterval, confusion, learn_model
from lithostep.blocking.analysis.rock_agreement import agreement
from lithostep.blocking.learned import persistence
from lithostep.blocking.learned.channels import Channels
from lithostep.blocking.learned.naming import learned_rocks
from lithostep.blocking.learned.network import Network, probabilities
from lithostep.blocking.training.descent import Trainer
from lithostep.control import Control
from lithostep.errors import Cancelled
from lithostep.project import load_rock_model

LITH = Labels("LITH")
SAMPLES = Path(__file__).parents[1] / "project" / "samples"


def blocked(well, model=None, **changes):
    return block_well(well, replace(default_settings(well).with_learned(model or small_model()), **changes))


def with_values(well, **values):
    return well.with_curves(*(replace(well[name], values=each) for name, each in values.items()))


@cache
def contact_well(seed):
    """Its interpreter draws a boundary where the gamma ray steps, but not at the larger steps of density."""
    random = np.random.default_rng(seed)
    rock = np.repeat(np.arange(40) % 2, random.integers(20, 50, 40))
    packing = np.repeat(np.arange(200) % 2, random.integers(15, 40, 200))[: len(rock)]
    curves = (
        Curve("GR", 50 + 25 * rock + random.normal(0, 5, len(rock)), "gAPI"),
        Curve("RHOB", 2.2 + 0.25 * packing + random.normal(0, 0.02, len(rock)), "g/cm3"),
        Curve("LITH", rock + 1),
    )
    return Well(f"Contacts-{seed}", 500 + 0.15 * np.arange(len(rock)), curves=curves)


@cache
def contact_model():
    return learn_model([(contact_well(seed), LITH) for seed in (1, 2, 3)])


def test_a_network_gives_what_scikit_learn_gives_with_its_weights():
    random = np.random.default_rng(0)
    values = random.normal(size=(60, 4))
    squashed = 2 * np.arcsinh((values - 0.5) / 3 / 2)
    peer = MLPClassifier((5,), random_state=0).partial_fit(squashed, np.arange(60) % 3, classes=[0, 1, 2])
    layers = (np.vstack(pair).T.tolist() for pair in zip(peer.coefs_, peer.intercepts_, strict=True))
    network = Network(tuple("abcd"), (0.5,) * 4, (3.0,) * 4, *layers)
    ours = probabilities(network.scores(dict(zip("abcd", values.T, strict=True))))
    assert ours == pytest.approx(peer.predict_proba(squashed))


def test_the_gradient_is_that_of_the_loss():
    random = np.random.default_rng(1)
    weights = [random.normal(size=shape) for shape in ((3, 4), 4, (4, 2), 2)]
    inputs, targets = random.normal(size=(9, 3)), random.dirichlet([1, 1], 9)

    def loss():
        first, first_bias, second, second_bias = weights
        chances = probabilities(np.maximum(inputs @ first + first_bias, 0) @ second + second_bias)
        return -(targets * np.log(chances)).sum() / 9 + 0.05 * ((first**2).sum() + (second**2).sum())

    slopes = []
    for part in weights:
        for place in np.ndindex(part.shape):
            before = loss()
            part[place] += 1e-7
            slopes.append((loss() - before) / 1e-7)
    assert Trainer({}, 0, 0.1, Control())._gradient(weights, inputs, targets) == pytest.approx(
        slopes, abs=1e-5
    )


def test_it_names_a_well_that_it_has_not_seen_about_as_well_as_it_says():
    layers = blocked(labelled_well(7))
    accuracy = agreement(confusion(layers, LITH))
    assert accuracy > 0.97
    assert small_model().score.accuracy == pytest.approx(accuracy, abs=0.03)
    assert np.sum(list(layers.learned.chances.values()), axis=0) == pytest.approx(1)
    assert not layers.learned.unlike.any()


def test_labels_that_the_logs_cannot_tell_get_no_good_score():
    wells = [labelled_well(seed) for seed in (1, 2, 3)]
    unrelated = [
        with_values(w, LITH=np.resize(labelled_well(20 + i)["LITH"].values, len(w.depth)))
        for i, w in enumerate(wells)
    ]
    model = learn_model([(well, LITH) for well in unrelated])
    assert model.score.accuracy < 0.45
    assert np.median(np.max(list(blocked(labelled_well(7), model).learned.chances.values()), axis=0)) < 0.6


def test_two_files_of_one_well_are_left_out_together():
    score = learn_model([(labelled_well(1), LITH), (replace(labelled_well(1)), LITH)]).score
    assert score.left_out == "intervals"


def test_a_few_painted_intervals_are_enough():
    well = labelled_well(3)
    layers = block_well(well)
    codes = layers.mean_of(well["LITH"].values).round(-3)
    firsts = [layer for code in set(codes) for layer in np.flatnonzero(codes == code)[:2]]
    painted = tuple(RockInterval(layers.tops[i] + 1, layers.bases[i] - 1, f"{codes[i]:.0f}") for i in firsts)
    model = learn_model([(well, Labels(painted=painted))], ["GR", "RHOB"])
    assert agreement(confusion(blocked(labelled_well(8), model), LITH)) > 0.95
    assert model.boundaries is None
    assert "one well" in " ".join(model.notes)


def test_names_and_units_of_the_logs_and_of_depth_change_nothing():
    well = labelled_well(7)
    curves = (Curve("SGR", well["GR"].values, "API"), Curve("DEN", well["RHOB"].values * 1000, "kg/m3"))
    in_feet = blocked(Well("Other", well.depth / 0.3048, "ft", curves))
    in_metres = blocked(well)
    assert in_feet.rocks == in_metres.rocks
    assert in_feet.learned.chances["30000"] == pytest.approx(in_metres.learned.chances["30000"], abs=0.02)


def test_a_missing_log_is_named_and_done_without():
    well = labelled_well(7)
    layers = blocked(replace(well, curves=(well["RHOB"], well["LITH"])))
    assert agreement(confusion(layers, LITH)) > 0.9
    assert "this well lacks gamma ray" in " ".join(layers.notes)


def test_a_well_with_none_of_its_logs_gets_no_rock():
    well = labelled_well(7)
    layers = blocked(Well("Sonic", well.depth, curves=(Curve("DT", 60 + well["GR"].values / 2, "us/ft"),)))
    assert set(layers.rocks) == {"unassigned"}
    assert "names nothing here" in " ".join(layers.notes)


def test_a_rock_that_it_never_saw_is_called_unlike_and_is_not_sure():
    well = labelled_well(7)
    salt = (well.depth > 1040) & (well.depth < 1090)
    well = with_values(
        well, GR=well["GR"].values * np.where(salt, 0.1, 1), RHOB=np.where(salt, 1.85, well["RHOB"].values)
    )
    layers = blocked(well)
    inside = salt[layers.fit.tops]
    assert layers.learned.unlike.tolist() == inside.tolist()
    assert np.max(list(layers.learned.chances.values()), axis=0)[inside].max() < 0.6
    assert "This well is unlike" in " ".join(layers.notes)


def test_learned_boundaries_follow_the_interpreter_in_a_new_well():
    well = contact_well(9)
    true = np.flatnonzero(np.diff(well["LITH"].values)) + 1

    def found(learned):
        tops = blocked(well, contact_model(), layers=len(true) + 1, learned_boundaries=learned).fit.tops
        return np.mean(np.abs(tops[:, None] - true).min(axis=0) <= 2)

    assert found(True) > found(False) + 0.2
    assert contact_model().score.boundary_f1 > contact_model().score.constant_f1 + 0.2


def test_the_fit_with_learned_boundaries_is_the_exact_one_for_their_persistence():
    layers = blocked(contact_well(9), contact_model(), noise=Noise(), least_thickness=0)
    varying = layers.problem.persistence
    assert varying.min() < 0.5 < 0.9999 < varying.max() < 1
    data = np.column_stack([curve.values for curve in layers.space.curves])
    sigma = [log.sigma for log in layers.settings.used]
    viterbi = fit_steps(data, layers.space.levels, sigma, varying, solver="states")
    assert layers.cost == pytest.approx(viterbi.cost, rel=1e-10)


def test_a_long_well_is_read_in_batches_without_seams(monkeypatch):
    model = contact_model()
    channels = Channels(contact_well(9), model.logs)
    whole = persistence.edge_odds(model.boundaries, channels)
    monkeypatch.setattr(persistence, "_BATCH", 97)
    assert persistence.edge_odds(model.boundaries, channels) == pytest.approx(whole, abs=1e-5)


def test_the_same_wells_give_the_same_model():
    assert learn_model([(labelled_well(seed), LITH) for seed in (1, 2)]) == small_model()


def test_a_saved_model_gives_the_answers_that_it_gave_when_it_was_saved():
    model = load_rock_model(SAMPLES / "rock-model-1.json")
    saved = json.loads((SAMPLES / "rock-model-1-answers.json").read_text())
    curves = tuple(Curve(name, values, unit) for name, unit, values in saved["curves"])
    well = Well("Synthetic", saved["depth"], curves=curves)
    tops = np.array(saved["tops"])
    named = learned_rocks(model, well, tops, np.append(tops[1:], len(well.depth)))
    assert np.column_stack(list(named.chances.values())) == pytest.approx(
        np.array(saved["chances"]), abs=1e-5
    )
    assert persistence.learned_odds(model, well) == pytest.approx(saved["odds"], abs=1e-3)


@pytest.mark.parametrize(
    ("labels", "curves", "error", "words"),
    [
        (Labels(), None, SettingError, "No labelled sample"),
        (Labels(painted=(RockInterval(1000, 1020, "Sand"),)), None, SettingError, "2 to 60 rocks"),
        (LITH, ["GR", "LITH"], SettingError, "holds the labels"),
        (LITH, ["NPHI"], InputError, "no curve 'NPHI'"),
    ],
)
def test_what_cannot_be_learned_from_is_explained(labels, curves, error, words):
    with pytest.raises(error, match=words):
        learn_model([(labelled_well(1), labels)], curves)


def test_an_edited_model_is_refused():
    model = small_model()
    for namer in (
        replace(model.namer, centres=(0.0,)),
        replace(model.namer, inputs=("x", *model.namer.inputs[1:])),
    ):
        with pytest.raises(InputError, match="cannot be used"):
            blocked(labelled_well(7), replace(model, namer=namer))


def test_learning_can_be_cancelled():
    control = Control(lambda share: control.cancel())
    with pytest.raises(Cancelled):
        learn_model([(labelled_well(seed), LITH) for seed in (1, 2)], control=control)
