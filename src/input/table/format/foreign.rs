//! Formats that are known but not read, and how to get a readable file from each.

use std::path::Path;

use crate::input::InputError;

const PANDAS: &str = "load it in Python with pandas, and save it with to_csv";
const SPREADSHEET: &str = "open it in a spreadsheet program, and save it as xlsx or CSV";
const UNPACK: &str = "unpack it, and give the log that is inside";

/// How such files start, the endings of their names, what they are, and the fix.
const KNOWN: &[(&[&[u8]], &str, &str, &str)] = &[
    (&[b"<hCNF"], "xrk xrz drk", "an AiM log", "export it from Race Studio as CSV"),
    (&[b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT"], "mat", "a MATLAB file", "save it as CSV with MATLAB's writetable"),
    (&[b"TDSm"], "tdms", "a LabVIEW TDMS file", "export it as CSV from DIAdem, or with Python's npTDMS"),
    (
        &[b"LOGG\x90\0"],
        "blf",
        "a Vector BLF log of raw bus frames",
        "decode it with its DBC file, and save it as MDF 4",
    ),
    (&[b"\x89HDF"], "h5 hdf5", "an HDF5 file", "read its channels with Python's h5py, and save them as CSV"),
    (&[b"PAR1\x15"], "parquet", "a Parquet file", PANDAS),
    (&[b"ARROW1\0"], "feather arrow", "an Arrow file", PANDAS),
    (&[b"\x93NUMPY"], "npy npz", "a NumPy file", "save it as CSV with numpy.savetxt, with a header"),
    (&[], "d7d d7z dxd dxz", "a Dewesoft log", "export it from DewesoftX as MDF 4 or CSV"),
    (&[], "vbb dbn", "a binary Racelogic log", "save it as .vbo or CSV in Racelogic's software"),
    (&[], "rcz", "a RaceChrono archive", "export the session from RaceChrono as .vbo or CSV"),
    (&[], "pds", "a Cosworth Pi log", "export it from Pi Toolbox as text"),
    (&[], "ibt", "an iRacing log", "convert it to MoTeC's .ld or to CSV"),
    (&[b"ULog\x01"], "ulg", "a PX4 log", "convert it with pyulog's ulog2csv"),
    (&[b"#ROSBAG", b"\x89MCAP"], "bag mcap", "a ROS recording", "export the topic with the speed as CSV"),
    (&[b"SQLite format 3\0"], "", "an SQLite database", "export its table with sqlite3 -header -csv"),
    (&[b"\xD0\xCF\x11\xE0"], "", "an old .xls workbook, or one with a password", SPREADSHEET),
    (&[], "ods xlsb numbers", "a workbook of another kind than xlsx", SPREADSHEET),
    (&[b"%PDF-"], "", "a PDF document", "copy its table into a spreadsheet, and save that as xlsx or CSV"),
    (&[b"\x1F\x8B", b"7z\xBC\xAF", b"Rar!\x1A", b"\xFD7zXZ", b"\x28\xB5\x2F\xFD"], "zip bz2", "an archive", UNPACK),
];

/// A name's ending counts only if the content is neither text nor an xlsx workbook.
pub(super) fn refuse(file: &str, bytes: &[u8]) -> Result<(), InputError> {
    let ending = Path::new(file).extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_binary = bytes.iter().take(1000).any(|byte| *byte < 9);
    let is_xlsx = || bytes.starts_with(b"PK") && bytes.windows(15).any(|name| name == b"xl/workbook.xml");
    let by_start = KNOWN.iter().find(|(starts, ..)| starts.iter().any(|start| bytes.starts_with(start)));
    let by_name = KNOWN.iter().find(|(_, endings, ..)| endings.split_whitespace().any(|known| known == ending));
    match by_name.filter(|_| is_binary && !is_xlsx()).or(by_start) {
        Some((.., what, fix)) => Err(InputError::new(format!("this is {what}, which is not read")).fix(*fix)),
        None => Ok(()),
    }
}
