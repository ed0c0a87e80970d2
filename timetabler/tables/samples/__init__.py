"""Made-up plans to try Timetabler on."""
