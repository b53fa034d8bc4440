"""One made-up waveform, written in the layout of each instrument."""

import io
import zipfile

import numpy as np

COUNT = 40
STEP = 25e-6
START = -200e-6
TIMES = [START + n * STEP for n in range(COUNT)]
VOLTS = [round(11.6 + 0.25 * n, 2) for n in range(COUNT)]
BITS = [n // 5 % 2 for n in range(COUNT)]


def rows(template, side=()):
    """A line a sample. `side` are the cells that stand to the left of the first lines."""
    lines = []
    for n, (t, v, b) in enumerate(zip(TIMES, VOLTS, BITS, strict=True)):
        cells = {"n": n, "t": t, "us": t * 1e6, "v": v, "mv": v * 1e3, "b": b, "cut": 41 * (n + 1)}
        cells["count"] = round(v / 0.05)
        lines.append(template.format(**cells, side=side[n] if n < len(side) else ",,") + "\n")
    return "".join(lines)


TEK_SIDE = ["Record Length,40,", "Sample Interval,2.5e-05,", ",,", "Source,CH2,"]
TEK_SIDE += ["Vertical Units,V,", "Horizontal Units,s,"]
DPO_SIDE = [
    '"Record Length",40,"Points"',
    '"Sample Interval",2.5e-05,s',
    '"Trigger Point",8,Samples',
]

KEYED = (
    '"BlockNumber",1,1\n"TraceName","IN ","OUT "\n"VUnit","V","mV"\n"HResolution",2.5E-05,2.5E-05\n'
    '"HOffset",-2E-04,-2E-04\n"HUnit","s","s"\n"Time","08:00:00.5","08:00:00.5"\n\n'
)
GW_INSTEK = (
    "Memory Length,40,Memory Length,40,\nSource,CH1,Source,CH2,\nVertical Units,V,Vertical Units,V,"
    "\nVertical Scale,5.0,Vertical Scale,1.25,\nHorizontal Units,S,Horizontal Units,S,\nt0,-2e-4\n"
    "Sampling Period,2.5E-05,Sampling Period,2.5E-05,\nWaveform Data,,Waveform Data,\n"
)
HANTEK = "#timebase=100000000(ps)\n,#voltbase=5000000({})\n#size=40\n"
STACKED = "#CHANNEL:CH{}\n#dt=25us\n#t0=-200us\n#UNITS:{}\n\n"

# layout: (text, the name of the channel that holds VOLTS)
ANALOG = {
    "rigol index": (
        "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-2e-04,2.5e-05,\n" + rows("{n},0,{v:e},"),
        "CH2",
    ),
    "rigol no index": ("CH2,Start,Increment,\nVolt,-2e-04,2.5e-05\n" + rows("{v:e},"), "CH2"),
    "rigol seconds": ("X,CH1,CH2\nSecond,Voltage,Voltage\n" + rows("{t:.2E},0.00E00,{v}"), "CH2"),
    "rigol t0": ("CH2V,t0 =-2.0e-04, tInc = 2.5e-05,\n" + rows("{v:e},,"), "CH2V"),
    "rigol time and t0": (
        "Time(s),CH1(V),CH2(V),t0 = -0.0002s, tInc = 2.5e-05s,\n" + rows("{t:e},+0.0,{v:+E},,"),
        "CH2",
    ),
    "rigol blank corner": (",Ch 1 (V),Ch 2 (V),\n" + rows("{t:e},0.0,{v},"), "Ch 2"),
    "siglent": (
        "Record Length,Analog:40\nSample Interval,CH2:0.000025\nHorizontal Units,us,,,\n"
        "Source,CH2\nSecond,Value\n" + rows("{t: .11f},{v:.5f}"),
        "CH2",
    ),
    "siglent bare": ("Source,CH1,CH2\nSecond,Volt,Volt\n" + rows("{t:.11f},0.04,{v}"), "CH2"),
    "siglent side": (
        "Record Length,40,,Source,CH1,CH2\nSample Interval,CH1:0.000025 CH2:0.000025,,Second,Volt,"
        "Volt\n" + rows("{side},{t:.11f},0.04,{v}", ["Horizontal Units,s,", "Serial Number,0000,"]),
        "CH2",
    ),
    "tektronix preamble": (
        "Model,MDO\n\nHorizontal Units,s,\nSample Interval,2.5e-05,\nProbe Attenuation,10,10\n"
        "Vertical Units,V,V\n,,\nLabel,,\nTIME,CH1,CH2\n" + rows("{t:e},5,{v}"),
        "CH2",
    ),
    "tektronix side": (rows("{side},{t:017.12f},  {v:.5f},", TEK_SIDE), "CH2"),
    "tektronix side twice": (
        rows("{side},{t:.9f},0.5,,{side},{t:.9f},{v},", TEK_SIDE).replace("CH2", "CH1", 1),
        "CH2",
    ),
    "tektronix quoted side": (rows("{side},{t:e},{v:e}", DPO_SIDE), "column 5"),
    "tektronix time twice": (
        "Channel,CH1,,Channel,CH2\nHorizontal Units,s,,Horizontal Units,s\n"
        "Vertical Units,V,,Vertical Units,V\n\nTIME,CH1,,TIME,CH2\n" + rows("{t:e},0,,{t:e},{v}"),
        "CH2",
    ),
    "keysight": ("x-axis,1,2\nsecond,Volt,Volt\n" + rows("{us:+.3f}E-06,+0.0,{v:+E}"), "2"),
    "keysight settings": (
        "Revision:,0\nStart:,0\nPoints:,40\nXInc:,2.5E-05\nXOrg:,-2E-04\nXUnits:,second\n"
        "YUnits:,Volt\nData:,\n" + rows("{t:E},{v:E}"),
        "column 2",
    ),
    "keysight values only": (
        "Start:,0\nXInc:,2.5E-05\nXOrg:,-2E-04\nData:\n" + rows("{v:E}"),
        "column 1",
    ),
    "picoscope": ("Time,Channel A\n(us),(mV)\n\n" + rows("{us:.8f},{mv:.4f}"), "Channel A"),
    "picoscope in Finnish": (
        "Aika;Kanava A\n(µs);(mV)\n\n" + rows("{us:.8f};{mv:.4f}").replace(".", ","),
        "Kanava A",
    ),
    "picoscope text": (
        "Temps\tVoie A\n(us)\t(V)\n\n" + rows("{us:.2f}\t{v}").replace(".", ","),
        "Voie A",
    ),
    "ltspice": ("time\tV(a,b)\tI(R1)\n" + rows("{t:.15e}\t{v:e}\t0"), "V(a,b)"),
    "ngspice": (" time  v(out)\n" + rows(" {t: e}  {v: e} "), "v(out)"),
    "saleae analog": ("Time [s],Channel 0\n" + rows("{t:.9f},{v:.3f}"), "Channel 0"),
    "spreadsheet": (
        'Bench 2\n\n"Time (us)";"out [mV]"\n' + rows('"{us:.0f}";"{mv:.0f}"') + ";\nend of data\n",
        "out",
    ),
    "numpy": ("# time,out\n" + rows("{t:.18e},{v:.18e}"), "out"),
    "unknown unit": ("Time,A,out\n(us),(bar),(V)\n" + rows("{us:.1f},2.5,{v}"), "out"),
    "unit after in": ("in s,C1 in V,C2 in mV\n" + rows("{t:E},0.5,{mv:E}"), "C2"),
    "unit after slash": ("t / us;U/mV\n" + rows("{us:.1f};{mv:.1f}"), "U"),
    "unit in the name": ("time_us,out_mV\n" + rows("{us:.0f},{mv:.0f}"), "out_mV"),
    "misnamed axis": ("Frequenz;B\n(us);(V)\n\n" + rows("{us:.1f};{v}"), "B"),
    "hexadecimal beside": ("Time (s),out,code\n" + rows("{t:e},{v},{n:x}"), "out"),
    "text before the time": ("Mode,Time (s),out\n" + rows("run,{t:e},{v}"), "out"),
    "time for each": ("Time A (s),A,Time B (s),B\n" + rows("{t:e},0.5,{t:e},{v}"), "B"),
    "keyed rows": (KEYED + rows(",0.5,{mv:.1f}"), "OUT"),
    "keyed rows and times": (KEYED + rows("{t:e},0.5,{mv:.1f}"), "OUT"),
    "unit in a key": ("Time step (us),25\nt0 [us],-200\nout\n" + rows("{v}"), "out"),
    "unit after a value": ("Sample rate,40,kS/s\nt0,-200,us\nout\n" + rows("{v}"), "out"),
    "settings in one comment": ("# dt=25us, t0=-200us\nout\n" + rows("{v}"), "out"),
    "gw instek counts": (GW_INSTEK + rows("7,,{count},"), "CH2"),
    "gw instek volts": (GW_INSTEK + rows("{t:e},0.5,{t:e},{v:e},"), "CH2"),
    "counts with an origin": (
        "XInc,2.5e-05\nXOrg,-2e-04\nYInc,0.05\nYRef,200\nYOrg,1.0e1\nData:\n" + rows("{count}"),
        "column 1",
    ),
    "hantek millivolts": (HANTEK.format("uV") + rows("{t:.5E},{mv:.3f}"), "column 2"),
    "hantek volts": (HANTEK.format("mv/100") + rows("{t:.5E},{v:.3f}"), "column 2"),
    "labview": (
        "Writer_Version\t2\n***End_of_Header***\n\nChannels\t2\nSamples\t40\t40\n"
        "Date\t2020/01/02\t2020/01/02\nY_Unit_Label\tVolts\tmV\nX_Dimension\tTime\tTime\n"
        "X0\t-2E-4\t-2E-4\nDelta_X\t2.5E-5\t2.5E-5\n***End_of_Header***\n"
        "X_Value\ta\tb\tComment\n" + rows("\t0.5\t{mv:.1f}"),
        "b",
    ),
    "meter": (
        "Start date:,01/02/2020,Start time:,08:00:00\nSample interval:,0.000025\nt0,-2e-4\n"
        "Reading #,Reading\n" + rows("{n},{v:+E}"),
        "Reading",
    ),
    "a row for each channel": (
        "No,Range\n1,10\n2,50\n3,50\nTime[s],A[V],B[V]\n" + rows("{t:e},0.5,{v}"),
        "B",
    ),
    "a table for each channel": (
        STACKED.format(1, "V") + rows("0.5") + STACKED.format(2, "mV") + rows("{mv:.1f}"),
        "CH2",
    ),
    "keysight time tags": (
        "XUnits:,second\nTime Tags (Channel 1),Channel 1\n" + rows("{t:e},{v}"),
        "Channel 1",
    ),
    "a block for each channel": (
        "dt: 25 us\nt0: -200 us\n[1]\nName: IN\nUnit: V\n[2]\nName: OUT\nUnit: mV\n"
        + rows("0.5,{mv:.1f}"),
        "OUT",
    ),
    "counts and a footer": (GW_INSTEK + rows("7,,{count},") + "end,,of data\n", "CH2"),
    "index and time": ("nr,time_us,out\n" + rows("{n},{us:.0f},{v}"), "out"),
}

SIGROK = "; CSV generated by libsigrok\n; Channels (2/8): 4, 5\n; Samplerate: {}\n"
# layout: (text, the name of the channel that holds BITS, the sample period)
DIGITAL = {
    "sigrok": (SIGROK.format("40 kHz") + "logic,logic\n" + rows("1,{b}"), "5", STEP),
    "sigrok no labels": (SIGROK.format("40 kHz") + rows("1,{b}"), "5", STEP),
    "sigrok digit labels": (SIGROK.format("40 kHz") + "4,5\n" + rows("1,{b}"), "5", STEP),
    "sigrok slow clock": (
        SIGROK.format("24 MHz") + "Time,4,5\n" + rows("{cut},1,{b}"),
        "5",
        1 / 24e6,
    ),
    "sigrok unit label": (
        SIGROK.format("24 MHz") + "nanoseconds,logic,logic\n" + rows("{cut},1,{b}"),
        "5",
        1 / 24e6,
    ),
    "named bits": ("Time(us),D0-D2\n" + rows("{us:.0f},{b}01"), "D0", STEP),
    "word of bits": ("Time(us),port\n" + rows("{us:.0f},0{b}0"), "port[1]", STEP),
    "bits before the time": ("port,Time(us)\n" + rows("0{b}0,{us:.0f}"), "port[1]", STEP),
    "stated radix": (
        "Sample rate,40 kHz\nSample in Buffer,Sample in Window,q[7:0]\n"
        "Radix - UNSIGNED,UNSIGNED,HEX\n" + rows("{n},{n},{b}c"),
        "q[4]",
        STEP,
    ),
    "saleae 1": ("Time[s], Channel 0, Channel 3\n" + rows("{t:.15f}, 1, {b}"), "Channel 3", STEP),
    "saleae 2 dates": (
        "Time [s],EN\n"
        + "".join(
            f"2026-01-30T23:59:59.{n * 25000 + 1:09}+01:00,{b}\n" for n, b in enumerate(BITS)
        ),
        "EN",
        STEP,
    ),
}

VCD = """$date today $end
$comment Acquisition with 2/8 channels at 8 MHz $end
$timescale
  10 ns
$end
$var reg 1 # outside $end
$scope module tb $end
$var wire 1 $ en $end
$var wire 4 ! bus [3:0] $end
$var real 64 r volts $end
$var string 1 s state $end
$scope module dut $end $var wire 1 $ en $end $var wire 1 b bit [2] $end $upscope $end
$upscope $end
$enddefinitions $end
#10 $dumpvars U# x$ bx ! r1.5 r sidle s zb $end
#20 1$ L# b1010 ! $comment 0$ #5 $end
#30 0$ H# r-2.5e0 r b0 b
#40 1$ b11 ! 1b
#50
"""


def raw_file(binary=None, flags="real", more="", codec="ascii", times=None, points=None):
    """A SPICE raw file of VOLTS and a current. `binary` is the type of its values."""
    times = [n * STEP for n in range(COUNT)] if times is None else times
    columns = [times, np.resize(VOLTS, len(times)), [0.25] * len(times)]
    header = (
        f"Title: made up\nDate: today\nPlotname: Transient Analysis\nFlags: {flags}\n"
        f"No. Variables: 3\nNo. Points: {len(times) if points is None else points}  \n{more}"
        "Variables:\n\t0\ttime\ttime\n\t1\tV(out)\tvoltage\n\t2\tI(R1)\tdevice_current\n"
    )
    points = list(zip(*columns, strict=True))
    if not binary:
        lines = (f"{n}\t\t{t:e}\n\t{v:e}\n\t{i:e}\n" for n, (t, v, i) in enumerate(points))
        return f"{header}Values:\n{''.join(lines)}".encode(codec)
    table = np.array(points, dtype=f"<f8,{binary},{binary}")
    parts = [table[name] for name in table.dtype.names] if "fastaccess" in flags else [table]
    return f"{header}Binary:\n".encode(codec) + b"".join(part.tobytes() for part in parts)


def session(members, probes="probe1=EN\nprobe10=PWM\nunitsize=2\nanalog11=VOUT"):
    """A sigrok session at 1 MHz."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        device = f"[device 1]\ncapturefile = logic-1\nsamplerate = 1 MHz\n{probes}\n"
        for name, data in {"version": "2", "metadata": device, **members}.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
