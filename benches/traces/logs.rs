//! One drive of any length, in each format that is read.

use std::fmt::Write;

pub type Writer = fn(u32) -> Vec<u8>;

pub const FORMATS: [(&str, Writer); 9] = [
    ("csv", csv),
    ("ld", ld),
    ("vbo", vbo),
    ("mf4", mdf),
    ("fit", fit),
    ("tcx", tcx),
    ("gpx", gpx),
    ("kml", kml),
    ("nmea", nmea),
];

/// Eastwards along the equator.
struct Row {
    time: f64,
    /// km/h
    speed: f64,
    longitude: f64,
}

/// Town driving, with noise so that the filter runs.
fn drive(rows: u32, rate: f64) -> impl Iterator<Item = Row> {
    let (mut seed, mut distance) = (1_u32, 0.0);
    (0..rows).map(move |row| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        let (time, noise) = (f64::from(row) / rate, f64::from(seed) / f64::from(u32::MAX) - 0.5);
        let speed = 30.0 - 40.0 * (time / 12.0).cos();
        distance += speed.max(0.0) / 3.6 / rate;
        Row { time, speed: (speed + noise).max(0.0), longitude: 1.0 + distance / 111_195.0 }
    })
}

impl Row {
    /// The day of January, and the time with `mark` between its parts.
    fn clock(&self, mark: &str) -> (u32, String) {
        let (minutes, seconds) = ((self.time / 60.0) as u32, self.time % 60.0);
        (1 + minutes / 1440, format!("{:02}{mark}{:02}{mark}{seconds:04.1}", minutes / 60 % 24, minutes % 60))
    }

    fn iso(&self) -> String {
        let (day, clock) = self.clock(":");
        format!("2024-01-{day:02}T{clock}Z")
    }
}

/// A line for each row at 10 Hz.
fn text(rows: u32, [head, foot]: [&str; 2], line: impl Fn(&Row) -> String) -> Vec<u8> {
    let mut text = format!("{head}\n");
    drive(rows, 10.0).for_each(|row| writeln!(text, "{}", line(&row)).unwrap());
    (text + foot).into_bytes()
}

fn csv(rows: u32) -> Vec<u8> {
    text(rows, ["time (s),speed (km/h)", ""], |row| format!("{:.1},{:.2}", row.time, row.speed))
}

fn vbo(rows: u32) -> Vec<u8> {
    let head = "[header]\nsatellites\ntime\nlatitude\nlongitude\nvelocity kmh\n\n[data]";
    text(rows, [head, ""], |row| format!("009 {} +0.1 {:.6} {:.2}", row.clock("").1, -60.0 * row.longitude, row.speed))
}

fn nmea(rows: u32) -> Vec<u8> {
    text(rows, ["", ""], |row| {
        let ((day, clock), knots) = (row.clock(""), row.speed / 1.852);
        let east = format!("{:03}{:09.6}", row.longitude as u32, row.longitude.fract() * 60.0);
        let body = format!("GPRMC,{clock},A,0000.1000,N,{east},E,{knots:.2},90.0,{day:02}0124,,");
        format!("${body}*{:02X}", body.bytes().fold(0, |sum, byte| sum ^ byte))
    })
}

fn tcx(rows: u32) -> Vec<u8> {
    text(rows, ["<TrainingCenterDatabase>", "</TrainingCenterDatabase>"], |row| {
        let (time, east, speed) = (row.iso(), row.longitude, row.speed / 3.6);
        format!(
            "<Trackpoint><Time>{time}</Time><Position><LatitudeDegrees>0</LatitudeDegrees><LongitudeDegrees>{east:.8}\
             </LongitudeDegrees></Position><Extensions><TPX><Speed>{speed:.3}</Speed></TPX></Extensions></Trackpoint>"
        )
    })
}

fn gpx(rows: u32) -> Vec<u8> {
    text(rows, ["<gpx><trk><trkseg>", "</trkseg></trk></gpx>"], |row| {
        format!("<trkpt lat='0' lon='{:.8}'><time>{}</time></trkpt>", row.longitude, row.iso())
    })
}

fn kml(rows: u32) -> Vec<u8> {
    text(rows, ["<kml><Placemark><gx:Track>", "</gx:Track></Placemark></kml>"], |row| {
        format!("<when>{}</when><gx:coord>{:.8} 0 0</gx:coord>", row.iso(), row.longitude)
    })
}

fn ld(rows: u32) -> Vec<u8> {
    let mut file = [0x40, 0, 16, 0, 0, 0, 100, rows].map(u32::to_le_bytes).concat();
    file.extend([0, 3, 2, 10, 0, 1, 1, 2].map(u16::to_le_bytes).concat());
    file.extend(format!("{:\0<40}{:\0<12}", "Ground Speed", "km/h").bytes());
    file.extend(drive(rows, 10.0).flat_map(|row| ((row.speed * 100.0) as i16).to_le_bytes()));
    file
}

/// Its times are whole seconds.
fn fit(rows: u32) -> Vec<u8> {
    // Defines a record as a timestamp and a speed in mm/s.
    let mut data = vec![0x40, 0, 0, 20, 0, 2, 253, 4, 0x86, 6, 2, 0x84];
    for row in drive(rows, 1.0) {
        data.push(0);
        data.extend((1_000_000_000 + row.time as u32).to_le_bytes());
        data.extend(((row.speed / 0.0036) as u16).to_le_bytes());
    }
    let file = [&[12, 0x20, 0, 8], &(data.len() as u32).to_le_bytes(), &b".FIT"[..], &data].concat();
    let shift = |sum: u16, _| sum >> 1 ^ if sum & 1 == 1 { 0xA001 } else { 0 };
    let checksum = file.iter().fold(0, |sum, byte| (0..8).fold(sum ^ u16::from(*byte), shift));
    [file, checksum.to_le_bytes().into()].concat()
}

fn mdf(rows: u32) -> Vec<u8> {
    let mut file = [&b"MDF     4.10    bench   \0\0\0\0\x9a\x01"[..], &[0; 138]].concat();
    let mut add = |kind: &str, links: &[u64], data: &[u8]| {
        let (at, sizes) = (file.len() as u64, [24 + 8 * links.len() + data.len(), links.len()].map(|it| it as u64));
        file.extend(format!("##{kind}\0\0\0\0").bytes());
        file.extend(sizes.iter().chain(links).flat_map(|it| it.to_le_bytes()).chain(data.iter().copied()));
        at
    };
    let records: Vec<_> = drive(rows, 10.0).flat_map(|row| [row.time, row.speed]).flat_map(f64::to_le_bytes).collect();
    let (records, name, unit) =
        (add("DT", &[], &records), add("TX", &[], b"speed\0\0\0"), add("TX", &[], b"km/h\0\0\0\0"));
    let speed = add("CN", &[0, 0, name, 0, 0, 0, unit, 0], &[0, 0, 4, 0, 8, 0, 0, 0, 64, 0, 0, 0, 0, 0, 0, 0]);
    let time = add("CN", &[speed, 0, 0, 0, 0, 0, 0, 0], &[2, 1, 4, 0, 0, 0, 0, 0, 64, 0, 0, 0, 0, 0, 0, 0]);
    let group = add("CG", &[0, time, 0, 0, 0, 0], &[0, rows.into(), 0, 16].map(u64::to_le_bytes).concat());
    let first = add("DG", &[0, group, records, 0], &[0; 8]);
    file[64..96].copy_from_slice(&[u64::from_le_bytes(*b"##HD\0\0\0\0"), 104, 6, first].map(u64::to_le_bytes).concat());
    file
}
