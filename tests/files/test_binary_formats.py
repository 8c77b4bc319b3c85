import io
import subprocess
import sys

import h5py
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from ueigen_sym import Hypermatrix, InputError

ARRAY = np.arange(24).reshape(2, 3, 4) / 10
MATRIX = np.array([[0, 1.5, 0], [2, 0, 3]])
SUBS = np.argwhere(ARRAY)
TOOLBOX = {
    "dense": {"data": ARRAY, "size": np.array([[2.0, 3, 4]])},
    "sparse": {"subs": SUBS + 1.0, "vals": ARRAY[ARRAY != 0][:, None], "size": np.array([[2.0, 3, 4]])},
}


def saved(function, *arrays, **options):
    stream = io.BytesIO()
    function(stream, *arrays, **options)
    return stream.getvalue()


def version_7_3(fill):
    stream = io.BytesIO()
    with h5py.File(stream, "w", userblock_size=512) as file:
        fill(file)
    return b"MATLAB 7.3 MAT-file".ljust(512) + stream.getvalue()[512:]


@pytest.mark.parametrize("array", [ARRAY, np.asfortranarray(ARRAY), ARRAY.astype(">f8"), ARRAY.astype("f4")])
def test_numpy(read, array):
    assert read("a.npy", saved(np.save, array)).hypermatrix == Hypermatrix(ARRAY)
    archive = saved(np.savez_compressed, T=array, other=MATRIX)
    assert read("a.npz", archive, variable="T").hypermatrix == Hypermatrix(ARRAY)


def test_floats_can_be_taken_as_binary(read):
    assert read("a.npy", saved(np.save, [0.1]), floats="binary").hypermatrix[0].q == 2**55


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return open, (str(self.path), "w")


def test_a_pickle_is_refused_unopened(read, tmp_path):
    array = np.array([Trap(tmp_path / "ran")])
    for name, data in [("a.npy", saved(np.save, array)), ("a.npz", saved(np.savez, A=array))]:
        with pytest.raises(InputError, match="pickle"):
            read(name, data)
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("value", [ARRAY, *TOOLBOX.values()])
@pytest.mark.parametrize("compressed", [False, True])
def test_mat(read, value, compressed):
    data = saved(scipy.io.savemat, {"T": value, "n": 3, "name": "text"}, do_compression=compressed)
    assert read("a.mat", data).hypermatrix == Hypermatrix(ARRAY)


def test_mat_version_4_sparse_and_kruskal(read):
    assert read("a.mat", saved(scipy.io.savemat, {"M": MATRIX}, format="4")).hypermatrix == Hypermatrix(
        MATRIX
    )
    pencil = read("a.mat", saved(scipy.io.savemat, {"A": scipy.sparse.csc_matrix(MATRIX), "B": 1j * MATRIX}))
    assert (pencil.hypermatrix, pencil.B) == (Hypermatrix(MATRIX), Hypermatrix(1j * MATRIX))
    u = np.empty(2, object)
    u[:] = [np.array([[1.0, 2], [3, 4]]), MATRIX.T]
    kruskal = read("a.mat", saved(scipy.io.savemat, {"K": {"lambda": [[2.0], [5.0]], "u": u}}))
    assert kruskal.hypermatrix == Hypermatrix(u[0] @ np.diag([2, 5]) @ u[1].T)


def test_mat_version_7_3_has_its_axes_reversed(read):
    def fill(file):
        file["T"] = ARRAY.T
        file["Z"] = np.rec.fromarrays([ARRAY.T, -ARRAY.T], names="real,imag")
        for name, fields in TOOLBOX.items():
            for field, value in fields.items():
                file[f"{name}/{field}"] = value.T
        columns = scipy.sparse.csc_matrix(MATRIX)
        file["S/data"], file["S/ir"], file["S/jc"] = columns.data, columns.indices, columns.indptr
        file["S"].attrs["MATLAB_sparse"] = 2

    expected = {"T": ARRAY, "Z": ARRAY * (1 - 1j), "dense": ARRAY, "sparse": ARRAY, "S": MATRIX}
    for name, array in expected.items():
        assert read("a.mat", version_7_3(fill), variable=name).hypermatrix == Hypermatrix(array)


def test_a_link_to_another_file_is_not_followed(read, tmp_path):
    with h5py.File(tmp_path / "other.h5", "w") as other:
        other["x"] = MATRIX
    link = h5py.ExternalLink(str(tmp_path / "other.h5"), "x")
    with pytest.raises(InputError, match="no array"):
        read("a.mat", version_7_3(lambda file: file.update(A=link)))


def test_sizes_are_refused_before_unpacking(read):
    header = {"descr": "<f8", "fortran_order": False, "shape": (1000,) * 9}
    huge = version_7_3(lambda file: file.create_dataset("A", (1000,) * 4, "f8", chunks=True))
    for name, data in [("a.npy", saved(np.lib.format.write_array_header_1_0, header)), ("a.mat", huge)]:
        with pytest.raises(InputError, match="limit entries"):
            read(name, data)
    zeros = {"A": np.zeros((300, 300))}
    for data in [saved(np.savez_compressed, **zeros), saved(scipy.io.savemat, zeros, do_compression=True)]:
        with pytest.raises(InputError, match=r"unpacked size.*limit bytes"):
            read("a.dat", data, limits={"bytes": 10_000})


def test_bad_arrays(read):
    for array, words in [
        ([[1, np.nan]], r"entry \(1, 2\)"),
        (["1"], "not numbers"),
        (np.zeros((0, 2)), "shape"),
    ]:
        with pytest.raises(InputError, match=words):
            read("a.npy", saved(np.save, array))


def test_a_file_cut_short_is_refused(read):
    wholes = [saved(np.save, ARRAY), saved(np.savez, ARRAY), saved(scipy.io.savemat, {"A": ARRAY})]
    for data in [*wholes, version_7_3(lambda file: file.update(A=ARRAY))]:
        for end in range(20, len(data) - 8, len(data) // 15):
            with pytest.raises(InputError):
                read("a.dat", data[:end])


def test_a_wrong_data_type_in_a_mat_file_does_not_end_the_process(tmp_path):
    data = bytearray(saved(scipy.io.savemat, {"A": MATRIX}))
    assert data[176] == 9  # the code for doubles
    data[176] = 0
    (tmp_path / "a.mat").write_bytes(data)
    done = subprocess.run(
        [sys.executable, "-m", "ueigen_sym", "show", tmp_path / "a.mat"], capture_output=True
    )
    assert done.returncode == 2 and b"not a readable .mat file" in done.stderr


def test_a_missing_library_names_the_install_command(read, monkeypatch):
    data = saved(scipy.io.savemat, {"A": ARRAY})
    monkeypatch.setitem(sys.modules, "scipy.io", None)
    with pytest.raises(InputError, match=r"pip install 'ueigen-sym\[files\]'"):
        read("a.mat", data)
