#!/usr/bin/python3
"""Writes the small DICOM files in this folder with pydicom, and encodes the CT slices again with DCMTK and GDCM."""
import subprocess

import numpy as np
from pydicom.dataset import Dataset, FileMetaDataset

STORAGE = "1.2.840.10008.5.1.4.1.1."


def item(**values):
    data = Dataset()
    for name, value in values.items():
        setattr(data, name, value)
    return data


def save(name, kind, uid, **values):
    data = item(SpecificCharacterSet="ISO_IR 192", PatientName="Müller^Zoë", PatientID="T1", SOPClassUID=STORAGE + kind,
                SOPInstanceUID=uid, FrameOfReferenceUID="2.25.1", **values)
    data.file_meta = FileMetaDataset()
    data.file_meta.TransferSyntaxUID = "1.2.840.10008.1.2.1"
    data.is_little_endian, data.is_implicit_VR = True, False
    data.save_as(name, write_like_original=False)


def image(pixels, signed):
    return dict(ImagePositionPatient=[-7, -7.5, 0], ImageOrientationPatient=[1, 0, 0, 0, 1, 0], PixelSpacing=[3, 2],
                Rows=6, Columns=8, SamplesPerPixel=1, PhotometricInterpretation="MONOCHROME2", BitsAllocated=16,
                BitsStored=16, HighBit=15, PixelRepresentation=signed, PixelData=pixels.astype("<i2").tobytes())


def square(half, z):
    corners = [(-half, -half), (half, -half), (half, half), (-half, half)]
    return item(ContourGeometricType="CLOSED_PLANAR", ContourData=[c for x, y in corners for c in (x, y, z)])


save("ct.dcm", "2", "2.25.2", PatientPosition="HFS", RescaleIntercept=0, RescaleSlope=1,
     **image(37 * (np.arange(48) // 3) - 300, 1))
for name, *command in [("rle", "dcmcrle"), ("jpeg", "dcmcjpeg"), ("big-endian", "dcmconv", "+tb"),
                       ("deflated", "dcmconv", "+td")]:
    subprocess.run([*command, "ct.dcm", f"ct-{name}.dcm"], check=True)
save("rs.dcm", "481.3", "2.25.3", StructureSetROISequence=[item(ROINumber=1, ROIName="PTV")],
     ROIContourSequence=[item(ReferencedROINumber=1, ContourSequence=[square(h, z) for h in (5, 2) for z in (0, 3)])])
leaves = item(RTBeamLimitingDeviceType="MLCX", LeafJawPositions=[-5, -4, 5, 4])
save("rp.dcm", "481.5", "2.25.4",
     FractionGroupSequence=[item(NumberOfFractionsPlanned=2,
                                 ReferencedBeamSequence=[item(ReferencedBeamNumber=1, BeamMeterset=100)])],
     BeamSequence=[item(
         BeamNumber=1, FinalCumulativeMetersetWeight=1,
         BeamLimitingDeviceSequence=[item(RTBeamLimitingDeviceType="MLCX", NumberOfLeafJawPairs=2,
                                          LeafPositionBoundaries=[-5, 0, 5])],
         ControlPointSequence=[item(CumulativeMetersetWeight=0, GantryAngle=0, IsocenterPosition=[0, 0, 0],
                                    BeamLimitingDevicePositionSequence=[leaves]), item(CumulativeMetersetWeight=1)])])
save("rd.dcm", "481.2", "2.25.5", DoseUnits="GY", DoseSummationType="PLAN", DoseGridScaling=0.01, NumberOfFrames=2,
     GridFrameOffsetVector=[0, 3], ReferencedRTPlanSequence=[item(ReferencedSOPInstanceUID="2.25.4")],
     **image(np.repeat([300, 400], 48), 0))

# Flat air, a noisy ramp and spikes over the whole range, so that a coder uses runs, every context and its longest codes.
random = np.random.default_rng(1)
for kind, bits, signed in [("s16", 16, 1), ("s12", 12, 1), ("u12", 12, 0), ("u8", 8, 0)]:
    low, high = -signed * 2 ** (bits - 1), 2 ** (bits - signed)
    y, x = np.mgrid[:32, :40]
    pixels = np.where(np.hypot(x - 22, y - 18) < 16, 60 - 90 * signed + 3 * x + random.integers(0, 1 + y // 4 * x // 9), low)
    pixels = np.where(random.random(x.shape) < 0.02, random.integers(low, high, x.shape), pixels)
    save(f"noisy-{kind}.dcm", "2", "2.25.6", PatientPosition="HFS", RescaleIntercept=0, RescaleSlope=1,
         **{**image(pixels, signed), **dict(Rows=32, Columns=40, BitsAllocated=8 if bits == 8 else 16, BitsStored=bits, HighBit=bits - 1,
                                            PixelData=pixels.astype("u1" if bits == 8 else "<i2").tobytes())})
    subprocess.run(["dcmcjpls", f"noisy-{kind}.dcm", f"noisy-{kind}-ls.dcm"], check=True)
    subprocess.run(["gdcmconv", "--j2k", f"noisy-{kind}.dcm", f"noisy-{kind}-j2k.dcm"], check=True)
for name, *command in [("ls-presets", "dcmcjpls", "+t1", "5", "+t2", "9", "+t3", "40", "+rs", "8"), ("near", "dcmcjpls", "+en"),
                       ("j2k-tiles", "gdcmconv", "--j2k", "-t", "32,32", "-n", "3")]:
    subprocess.run([*command, "noisy-u12.dcm", f"noisy-u12-{name}.dcm"], check=True)
subprocess.run(["dcmdjpls", "noisy-u12-near.dcm", "noisy-u12-near-unpacked.dcm"], check=True)
