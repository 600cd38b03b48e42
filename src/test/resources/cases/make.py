"""Writes one tiny patient in every format that Apertura reads, with scipy and h5py.

Run it in this folder. apertura.io.TinyPatient states the same patient in closed form.
"""
import json
import zlib
from pathlib import Path

import h5py
import numpy as np
from scipy import io, sparse

SIZE, SPACING, ORIGIN = np.array([6, 4, 3]), np.array([4.0, 5, 10]), np.array([-10.0, 20, -5])
ISOCENTRE, GANTRY = np.array([-4.0, 27.5, 0]), [0, 90, 270]
X, Y = np.array([-5.0, -5, 5, 5]), np.array([-5.0, 5, -5, 5])
IZ, IY, IX = np.indices(SIZE[::-1])
HU = 100 * IX + 10 * IY + IZ - 300
MASKS = {
    "Body": IX < 5,
    "Target": (IX >= 1) & (IX <= 2) & (IY >= 1) & (IY <= 2) & (IZ <= 1),
    "Rückenmark": (IX >= 2) & (IX <= 3) & (IY >= 2) & (IZ >= 1),
}


def dose(beam, beamlet):
    return (IX + 2 * IY + 3 * IZ + 5 * beamlet + 7 * beam) % 16 / 16


def matrix(beam, flat=np.ravel):
    return sparse.csc_matrix(np.stack([flat(dose(beam, j)) for j in range(4)], axis=1))


def cell(*values):
    result = np.empty((1, len(values)), object)
    for i, value in enumerate(values):
        result[0, i] = value
    return result


def structs(items, rows=1):
    """A struct array, filled column by column."""
    result = np.empty(len(items), [(name, object) for name in items[0]])
    for i, item in enumerate(items):
        result[i] = tuple(item.values())
    return result.reshape((rows, -1), order="F")


def save(name, variables, compress=True):
    Path(name).parent.mkdir(exist_ok=True)
    io.savemat(name, variables, do_compression=compress, long_field_names=True)


def save73(name, variables):
    with h5py.File(name, "w", userblock_size=512) as f:
        refs = f.create_group("#refs#")

        def references(values):
            return np.array([put(refs, str(len(refs)), v).ref for v in values.T.flat], h5py.ref_dtype).reshape(values.T.shape)

        def put(parent, key, value):
            kind = "double"
            if isinstance(value, dict):
                node, kind = parent.create_group(key), "struct"
                for field, part in value.items():
                    put(node, field, part)
            elif sparse.issparse(value):
                node = parent.create_group(key)
                node.attrs["MATLAB_sparse"] = np.uint64(value.shape[0])
                for part, data in dict(jc=value.indptr.astype("u8"), ir=value.indices.astype("u8"), data=value.data).items():
                    node.create_dataset(part, data=data, chunks=(min(100, len(data)),), compression="gzip")
            elif isinstance(value, str):
                node, kind = parent.create_dataset(key, data=np.array([[ord(c)] for c in value], "u2")), "char"
            elif np.size(value) == 0:
                node = parent.create_dataset(key, data=np.zeros(2, "u8"))
                node.attrs["MATLAB_empty"] = np.uint8(1)
            elif np.asarray(value).dtype.names:
                node, kind = parent.create_group(key), "struct"
                for field in value.dtype.names:
                    node[field] = references(value[field])
            elif np.asarray(value).dtype == object:
                parent[key] = [0]  # holds the name while the contents take theirs
                contents = references(value)
                del parent[key]
                node, kind = parent.create_dataset(key, data=contents), "cell"
            else:
                node = parent.create_dataset(key, data=np.atleast_2d(value).T.astype(float))
            node.attrs["MATLAB_class"] = np.bytes_(kind)
            return node

        for key, value in variables.items():
            put(f, key, value)
    with open(name, "r+b") as f:
        f.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def case(name, odd=False, change=None, libver=None):
    """From the format's description alone. An odd file takes every liberty that it grants."""
    text = (lambda s: np.array([s.encode()])) if odd else str
    with h5py.File(name, "w", libver=libver) as f:
        f.attrs.update(format=text("apertura-case"), version=[1.0] if odd else 1)
        grid = f.create_group("grid")
        grid.attrs.update(size=SIZE.astype("u2" if odd else "i8"), spacingMm=SPACING, originMm=ORIGIN)
        f.create_dataset("ct", data=HU.astype(">f4" if odd else "i2"), chunks=(2, 3, 4) if odd else None)
        f["ct"].attrs.update(spacingMm=SPACING, originMm=ORIGIN)
        flat = np.ravel
        if odd:
            # Rows run backwards, and the last column of voxels lies in chunks that are never written.
            rows = grid.create_dataset("rowOfVoxel", IX.shape, "i2", chunks=(3, 4, 1), fillvalue=-1)
            rows[:, :, :5] = np.arange(60)[::-1].reshape(3, 4, 5)
            flat = lambda cube: np.append(cube[:, :, :5].ravel()[::-1], [9, 9])
            f.attrs.update(patientName=text("Müller^Jo"), patientId=text("ID-4711"), fractions=np.uint8(5))
        for number, (label, mask) in zip([0, 9, 10] if odd else range(3), MASKS.items()):
            group = f.create_group(f"structures/{number}")
            group.attrs["name"] = text(label)
            group.create_dataset("voxels", data=np.flatnonzero(mask).astype("f8" if odd else "i8"), compression="lzf" if odd else None)
        for b, number in enumerate([2, 9, 10] if odd else range(3)):
            group, m = f.create_group(f"beams/{number}"), matrix(b, flat)
            group.attrs.update(gantryDeg=GANTRY[b], couchDeg=0, sadMm=1000, isocenterMm=ISOCENTRE, beamletSizeMm=[10, 10])
            packing = dict(chunks=(50,), compression="gzip", shuffle=True, fletcher32=True) if odd else {}
            group.update(xMm=X, yMm=Y.astype("i1"), indptr=m.indptr.astype("u8") if odd else m.indptr)
            group.create_dataset("indices", data=m.indices.astype([">i4", "u1", "u8"][b] if odd else "i4"), **packing)
            group.create_dataset("data", data=m.data.astype([">f8", "f2", "f4"][b] if odd else "f8"), **packing)
        if change:
            change(f)


def replace(f, path, value):
    del f[path]
    f[path] = value


def inflate_too_far(f):
    del f["ct"]
    ct = f.create_dataset("ct", IX.shape, "i2", chunks=IX.shape, compression="gzip")
    ct.attrs.update(spacingMm=SPACING, originMm=ORIGIN)
    ct.id.write_direct_chunk((0, 0, 0), zlib.compress(bytes(1_000_000)))


def declare_too_much(f):
    del f["structures/0/voxels"]
    f.create_dataset("structures/0/voxels", (2_000_000_000,), "i8", chunks=(1000,))


def cerr_cube(cube, position="HFS"):
    """[z, y, x] in DICOM's order to CERR's [row, column, slice], whose y falls from row to row."""
    sx, sy, sz = SIGNS[position]
    return cube[::sz, ::-sy, ::sx].transpose(1, 2, 0)


SIGNS = dict(HFS=(1, -1, -1), FFS=(-1, -1, 1), HFP=(-1, 1, -1), FFP=(1, 1, 1))


def cort():
    flat = lambda cube: cerr_cube(cube).ravel(order="F")
    Path("cort").mkdir(exist_ok=True)
    values = [6, 4, 3, -1, -2, -1.5, 0.4, -0.5, 1, "-0.4, -2.75, 0"]
    labels = "nx ny nz x y z dx dy dz isocenter".split()
    Path("cort/CTVOXEL_INFO.txt").write_text("".join(f"{k} = {v}\n" for k, v in zip(labels, values)))
    for label, mask in MASKS.items():
        save(f"cort/{label.replace('ü', 'u')}_VOILIST.mat", dict(v=np.flatnonzero(flat(mask)) + 1.0))
    for b, gantry in enumerate(GANTRY):
        save(f"cort/Gantry{gantry}_Couch0_D.mat", dict(D=matrix(b, flat)), compress=b == 0)
        save(f"cort/Gantry{gantry}_Couch0_BEAMINFO.mat", dict(numBeamlets=4, x=X / 10, y=Y / 10), compress=False)


def matrad(old=False, mode="photons"):
    flat = lambda cube: cube.transpose(1, 2, 0).ravel(order="F")
    grid = dict(resolution=dict(zip("xyz", SPACING)), dimensions=SIZE[[1, 0, 2]])
    grid.update({a: ORIGIN[i] + SPACING[i] * np.arange(SIZE[i]) for i, a in enumerate("xyz")})
    ct = dict(resolution=grid["resolution"], cubeDim=grid["dimensions"], cubeHU=cell(HU.transpose(1, 2, 0)))
    ct["dicomInfo"] = dict(ImagePositionPatient=ORIGIN, PatientName=dict(FamilyName="Müller", GivenName="Jo"))
    dij = dict(physicalDose=cell(sparse.hstack([matrix(b, flat) for b in range(3)]).tocsc()))
    dij.update(beamNum=np.repeat([1, 2, 3], 4), rayNum=np.tile([4, 3, 2, 1], 3))
    if not old:
        dij.update(doseGrid=grid, ctGrid=grid)
    rays = structs([dict(rayPos_bev=[x, 0, y], energy=6) for x, y in zip(X[::-1], Y[::-1])])
    centre = ISOCENTRE - ORIGIN + SPACING if old else ISOCENTRE
    stf = structs([dict(gantryAngle=g, couchAngle=0, bixelWidth=10, SAD=1000, isoCenter=centre, ray=rays) for g in GANTRY])
    new = lambda kind, *p: dict(className="DoseObjectives.matRad_" + kind, parameters=cell(*p))
    legacy = lambda kind, gy, volume=np.nan: dict(type=kind, dose=gy, volume=volume)
    objectives = [
        structs([legacy("EUD", 1)]) if old else cell(new("EUD", 1, 3.5)),
        structs([legacy("square deviation", 60), legacy("min DVH objective", 57, 95)]) if old
        else cell(new("SquaredDeviation", 60), new("MinDVH", 57, 95)),
        structs([legacy("square overdosing", 45)]) if old else cell(new("MinMaxDose", 0, 45, 1)),
    ]
    cst = np.vstack([cell(s, label, "TARGET" if s == 1 else "OAR", cell(np.flatnonzero(flat(mask)) + 1), dict(Priority=s), objectives[s])
                     for s, (label, mask) in enumerate(MASKS.items())])
    return dict(ct=ct, cst=cst, stf=stf, dij=dij, pln=dict(radiationMode=mode, numOfFractions=30))


def cerr(position="HFS", old=False, masks="bits", rates=(1, 1, 1), entries=1, padding=0, stub=None):
    """A rate of 0 leaves the structure without beamlets. Padding puts empty structures first."""
    signs, cube = np.array(SIGNS[position]), lambda c: cerr_cube(c, position)
    x, y, z = (cube(signs[a] * (ORIGIN[a] + SPACING[a] * i) / 10) for a, i in enumerate([IX, IY, IZ]))
    info = dict(sizeOfDimension1=4, sizeOfDimension2=6, grid1Units=0.5, grid2Units=0.4, xOffset=x.mean(), yOffset=y.mean(),
                CTOffset=1000, patientPosition=position, patientName="Müller^Jo", patientID="ID-4711")
    image = (cube(HU) + 1000).astype("u2")
    scan = dict(scanArray=dict(remotePath="/elsewhere", filename=stub) if stub else image, scanUID="CT.1",
                scanInfo=structs([dict(info, zValue=v) for v in z[0, 0]]),
                uniformScanInfo=dict(firstZValue=z.min(), sliceThickness=1, sliceNumSup=1, sliceNumInf=3))
    if stub == "scan.mat":
        save("cerr-remote_store/scan.mat", dict(CERRRemoteVariable=image))
    structures = [dict(structureName=f"Empty{s}", strUID=f"E.{s}", rasterSegments=[], contour=[]) for s in range(padding)]
    for label, mask in MASKS.items():
        m = cube(mask)
        runs = [[0, 0, 0, 0, 0, k + 1, r + 1, np.flatnonzero(m[r, :, k])[0] + 1, np.flatnonzero(m[r, :, k])[-1] + 1, 1]
                for k in range(3) for r in range(4) if m[r, :, k].any()]
        left, right, low, high = x[m].min() - 0.1, x[m].max() + 0.1, y[m].min() - 0.1, y[m].max() + 0.1
        box = np.array([[left, low, 0], [right, low, 0], [right, high, 0], [left, high, 0]])
        contour = structs([dict(segments=dict(points=box if m[:, :, k].any() else [])) for k in range(3)])
        structures.append(dict(structureName=label, strUID="RS." + label, rasterSegments=np.array(runs) if masks == "runs" else [],
                               contour=contour if masks == "contours" else []))
    places = np.argwhere(np.ones(x.shape)) + 1
    bits = sum(cube(m).ravel().astype(object) << (padding + s) for s, m in enumerate(MASKS.values())) * (masks == "bits")
    first = dict(indicesArray=places, bitsArray=(bits % 2**52).astype(float))
    more = dict(indicesArray=cell(places), bitsArray=cell((bits >> 52).astype("u1")))

    def beamlet(b, j, label, rate):
        r, c, _ = np.indices(x.shape)
        kept = cube(MASKS[label]) if rate == 1 else (r % max(rate, 1) == 0) & (c % max(rate, 1) == 0) & (rate > 0)
        levels = np.rint(16 * cube(dose(b, j)) * kept).ravel(order="F")
        at = np.flatnonzero(levels)
        low = levels[at] == 1
        return dict(structureName=label if rate else "", beamNum=b + 1 if rate else [], strUID="" if old else "RS." + label,
                    influence=np.where(low, 255, levels[at]).astype("u1"), indexV=(at + 1).astype("u4"), maxInfluenceVal=255 / 16,
                    lowDosePoints=np.packbits(low, bitorder="little"), sampleRate=rate)

    rows = list(zip(MASKS, rates)) if old else [row for row in zip(MASKS, rates) if row[1]][::-1]
    table = lambda beams: structs([beamlet(b, j, *row) for b in beams for j in range(4) for row in rows], len(rows))

    def dosimetry(name, count, computed=True):
        return dict(name=name, beamlets=table(range(count)) if old and computed else [], beams=structs([
            dict(gantryAngle=GANTRY[b], couchAngle=[], isodistance=100, isocenter=dict(zip("xyz", signs * ISOCENTRE / 10)),
                 beamletDelta_x=1, beamletDelta_y=1, xPBPosV=X / 10, yPBPosV=Y / 10,
                 beamlets=table([b]) if computed and not old else []) for b in range(count)]))

    ims = [[dosimetry("setup", 1, False)], [dosimetry("all", 3)], [dosimetry("setup", 1, False), dosimetry("pair", 2), dosimetry("all", 3)]]
    im = structs([dict(IMSetup=d) if old else dict(IMSetup=[], IMDosimetry=d) for d in ims[entries]])
    index = dict(IM=1, structures=2, scan=3, structureArray=4, structureArrayMore=5)
    return dict(planC=cell(im, structs(structures), scan, first, more, index))


def portpy():
    Path("portpy/Beams").mkdir(parents=True, exist_ok=True)
    write = lambda name, value: Path(f"portpy/{name}.json").write_text(json.dumps(value, indent=1) + "\n")
    write("CT_MetaData", dict(origin_xyz_mm=list(ORIGIN), resolution_xyz_mm=list(SPACING), size_xyz_mm=SIZE.tolist(),
                              direction=[1, 0, 0, 0, 1, 0, 0, 0, 1], ct_hu_3d_File="CT_Data.h5/ct_hu_3d"))
    write("StructureSet_MetaData", [dict(name=n, structure_mask_3d_File=f"StructureSet_Data.h5/{n}") for n in MASKS])
    write("OptimizationVoxels_MetaData", dict(ct_to_dose_voxel_map_File="OptimizationVoxels_Data.h5/map"))
    write("PlannerBeams", dict(IDs=[0, 10]))
    with h5py.File("portpy/CT_Data.h5", "w") as f:
        f["ct_hu_3d"] = HU.astype("i2")
    with h5py.File("portpy/StructureSet_Data.h5", "w") as f:
        f.update({n: m if n == "Body" else m.astype("u1") for n, m in MASKS.items()})
    with h5py.File("portpy/OptimizationVoxels_Data.h5", "w") as f:
        f["map"] = np.where(IX < 5, np.cumsum(IX < 5).reshape(IX.shape) - 1, -1)
    for b, number in enumerate([0, 9, 10, 11]):
        data, parts = f"Beam_{number}_Data.h5", dict(position_x_mm=X, position_y_mm=Y, width_mm=[10] * 4, height_mm=[10] * 4)
        write(f"Beams/Beam_{number}_MetaData", {
            "ID": number, "gantry_angle": (GANTRY + [300])[b], "couch_angle": 0, "SAD_mm": 1000, "energy_MV": "6",
            "iso_center": dict(zip(["x_mm", "y_mm", "z_mm"], ISOCENTRE)), "beamlets": {f"{p}_File": f"{data}/beamlets/{p}" for p in parts},
            "influenceMatrixFull_File" if b == 2 else "influenceMatrixSparse_File": f"{data}/matrix"})
        if b < 3:
            with h5py.File(f"portpy/Beams/{data}", "w") as f:
                f.update({f"beamlets/{p}": np.reshape(v, (1, 4)) for p, v in parts.items()})
                m = matrix(b, lambda cube: cube[IX < 5]).tocsr().tocoo()
                f["matrix"] = m.toarray() if b == 2 else np.column_stack([m.row, m.col, m.data])


case("h5py.h5")
case("h5py-odd.h5", odd=True)
Path("bad").mkdir(exist_ok=True)
for name, change in {
    "nan": lambda f: f["beams/1/data"].__setitem__(3, np.nan),
    "negative": lambda f: f["beams/1/data"].__setitem__(3, -1),
    "row": lambda f: f["beams/1/indices"].__setitem__(3, 72),
    "voxel": lambda f: replace(f, "structures/1/voxels", [3, 2**32 + 4]),
    "newer": lambda f: f.attrs.update(version=2),
    "link": lambda f: replace(f, "beams/1/data", h5py.ExternalLink("../h5py.h5", "beams/1/data")),
    "grid": lambda f: f["grid"].attrs.update(size=[100_000] * 3),
    "inflates": inflate_too_far,
    "declares": declare_too_much,
}.items():
    case(f"bad/{name}.h5", change=change, libver="latest")
cort()
portpy()
save("matrad.mat", matrad(), compress=False)
save("matrad-old.mat", matrad(old=True))
save73("matrad-v73.mat", matrad())
save("bad/protons.mat", matrad(mode="protons"))
save("bad/no-dij.mat", {k: v for k, v in matrad().items() if k != "dij"})
save("cerr.mat", cerr(), compress=False)
save("cerr-ffs-old.mat", cerr("FFS", old=True))
save("cerr-hfp-runs.mat", cerr("HFP", masks="runs"))
save("cerr-ffp-contours.mat", cerr("FFP", masks="contours"))
save("cerr-many.mat", cerr(padding=51))
save("cerr-entries.mat", cerr(entries=2))
save("cerr-sampled.mat", cerr(rates=(2, 1, 0)))
save("cerr-undosed.mat", cerr(old=True, rates=(0, 0, 1)))
save("cerr-remote.mat", cerr(stub="scan.mat"))
save("bad/escape.mat", cerr(stub="../../cerr-remote_store/scan.mat"))
save("bad/no-beamlets.mat", cerr(entries=0))
