"""Reads a DICOM export with pydicom and holds it against the case file: read_back.py CASE.h5 FOLDER.

Fails on a broken rule. Otherwise prints, as JSON, what the files say and how well they match the case.
"""
import json
import re
import sys
from pathlib import Path

import h5py
import numpy as np
import pydicom
from scipy.sparse import csc_matrix


def numbers(values):
    return np.array([float(v) for v in values])


def positions(point):
    return {d.RTBeamLimitingDeviceType: numbers(d.LeafJawPositions) for d in point.BeamLimitingDevicePositionSequence}


def same_angle(a, b):
    return abs((float(a) - float(b) + 180) % 360 - 180) < 1e-3


def beam_dose(case, beam, meterset, row_count):
    """One fraction's dose in rows, for 1 MU a unit weight."""
    points = beam.ControlPointSequence
    first = points[0]
    (source,) = [b for b in case["beams"].values() if same_angle(b.attrs["gantryDeg"], first.GantryAngle)
                 and same_angle(b.attrs["couchDeg"], first.PatientSupportAngle)]
    assert same_angle(source.attrs.get("collimatorDeg", 0), first.BeamLimitingDeviceAngle)
    assert all(0 <= a < 360 for a in (first.GantryAngle, first.PatientSupportAngle, first.BeamLimitingDeviceAngle))
    assert np.allclose(source.attrs["isocenterMm"], numbers(first.IsocenterPosition))
    assert beam.BeamType == "STATIC" and len(points) == beam.NumberOfControlPoints and len(points) % 2 == 0
    assert [p.ControlPointIndex for p in points] == list(range(len(points)))
    (mlc,) = [d for d in beam.BeamLimitingDeviceSequence if d.RTBeamLimitingDeviceType == "MLCX"]
    edges, pairs = numbers(mlc.LeafPositionBoundaries), mlc.NumberOfLeafJawPairs
    assert len(edges) == pairs + 1 and (np.diff(edges) > 0).all()
    shares = numbers(p.CumulativeMetersetWeight for p in points) / beam.FinalCumulativeMetersetWeight
    assert shares[0] == 0 and shares[-1] == 1 and (shares[1:-1:2] == shares[2::2]).all()
    x, y = source["xMm"][:], source["yMm"][:]
    pair, fluence = np.searchsorted(edges, y) - 1, np.zeros(len(x))
    for k in range(0, len(points), 2):
        at, then = positions(points[k]), positions(points[k + 1])
        assert all((at[device] == then[device]).all() for device in at)
        left, right = at["MLCX"].reshape(2, pairs)
        (x1, x2), (y1, y2) = at.get("ASYMX", (-1000, 1000)), at["ASYMY"]
        hidden = (left < x1) | (left > x2) | (edges[1:] <= y1) | (edges[:-1] >= y2)
        assert (left <= right).all() and hidden[left == right].all() and shares[k + 1] > shares[k]
        lit = (x > np.maximum(left[pair], x1)) & (x < np.minimum(right[pair], x2)) & (y > y1) & (y < y2)
        fluence += lit * meterset * (shares[k + 1] - shares[k])
    return csc_matrix((source["data"][:], source["indices"][:], source["indptr"][:]), (row_count, len(x))) @ fluence


def mask(contours, axes):
    """Voxel centres inside any contour of the slice, by counting crossings."""
    xs, ys, zs = axes
    inside = np.zeros((len(zs), len(ys), len(xs)), bool)
    for contour in contours:
        p = numbers(contour.ContourData).reshape(contour.NumberOfContourPoints, 3)
        crossed = np.zeros(inside.shape[1:], bool)
        for a, b in zip(p, np.roll(p, 1, 0)):
            crossed ^= np.outer((a[1] > ys) != (b[1] > ys), xs > a[0])
        inside[np.argmin(abs(zs - p[0, 2] - 1e-3))] |= crossed
    return inside.ravel()


def read(case, folder):
    files = [pydicom.dcmread(f) for f in sorted(folder.glob("*.dcm"))]
    (plan,), (dose,), (regions,), slices = (
        [f for f in files if f.Modality == m] for m in ("RTPLAN", "RTDOSE", "RTSTRUCT", "CT"))
    shared = {(str(f.PatientName), f.PatientID, f.StudyInstanceUID, f.FrameOfReferenceUID) for f in files}
    assert len(shared) == 1 and len({f.SOPInstanceUID for f in files}) == len(files)
    assert dose.ReferencedRTPlanSequence[0].ReferencedSOPInstanceUID == plan.SOPInstanceUID
    assert plan.ReferencedStructureSetSequence[0].ReferencedSOPInstanceUID == regions.SOPInstanceUID
    assert plan.ApprovalStatus == "UNAPPROVED"

    size, spacing, origin = (case["grid"].attrs[a] for a in ("size", "spacingMm", "originMm"))
    axes = [origin[a] + spacing[a] * np.arange(size[a]) for a in range(3)]
    assert np.allclose(numbers(dose.ImagePositionPatient), origin)
    assert np.allclose(numbers(dose.PixelSpacing), spacing[1::-1]) and dose.pixel_array.shape == tuple(size[::-1])
    assert np.allclose(origin[2] + numbers(dose.GridFrameOffsetVector), axes[2])
    assert len(slices) == (len(case["ct"]) if "ct" in case else 0)
    for z, image in enumerate(slices):
        ct = case["ct"]
        assert (image.pixel_array * image.RescaleSlope + image.RescaleIntercept == ct[z]).all()
        assert np.allclose(numbers(image.ImagePositionPatient), ct.attrs["originMm"] + [0, 0, z] * ct.attrs["spacingMm"])
    heights = {image.SOPInstanceUID: float(image.ImagePositionPatient[2]) for image in slices}

    rows = case["grid/rowOfVoxel"][:].ravel() if "rowOfVoxel" in case["grid"] else np.arange(np.prod(size))
    row_count = 1 + max(rows.max(), *(b["indices"][:].max(initial=0) for b in case["beams"].values()))
    (group,) = plan.FractionGroupSequence
    metersets = {b.ReferencedBeamNumber: float(b.BeamMeterset) for b in group.ReferencedBeamSequence}
    assert group.NumberOfBeams == len(plan.BeamSequence) == len(metersets)
    mu_per_weight = float(re.search(r"([0-9.]+) MU for a unit weight", plan.RTPlanDescription)[1])
    rebuilt = sum(beam_dose(case, b, metersets[b.BeamNumber], row_count) for b in plan.BeamSequence)
    rebuilt = np.where(rows < 0, 0, rebuilt[rows]) * group.NumberOfFractionsPlanned / mu_per_weight
    stored = dose.pixel_array.ravel() * float(dose.DoseGridScaling)

    structures = []
    for i, (roi, drawn) in enumerate(zip(regions.StructureSetROISequence, regions.ROIContourSequence)):
        contours, voxels = drawn.get("ContourSequence", []), case["structures"][str(i)]["voxels"][:].astype(int)
        for contour in contours:
            for image in contour.get("ContourImageSequence", []):
                assert abs(heights[image.ReferencedSOPInstanceUID] - contour.ContourData[2]) < 1e-3
        inside = mask(contours, axes)
        structures.append({"name": roi.ROIName, "rgb": int.from_bytes(bytes(drawn.ROIDisplayColor), "big"),
                           "wrongVoxels": int(inside.sum() + len(voxels) - 2 * inside[voxels].sum())})
    return rebuilt, {
        "identity": list(shared.pop()), "position": plan.PatientSetupSequence[0].PatientPosition,
        "mu": sum(metersets.values()), "rebuiltPeakGy": rebuilt.max(), "storedPeakGy": stored.max(),
        "differenceGy": abs(rebuilt - stored).max(), "structures": structures,
        "planComment": plan.RTPlanDescription, "doseComment": dose.ImageComments}


if __name__ == "__main__":
    print(json.dumps(read(h5py.File(sys.argv[1]), Path(sys.argv[2]))[1]))
