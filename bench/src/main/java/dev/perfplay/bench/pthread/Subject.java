package dev.perfplay.bench.pthread;

import java.util.Locale;

/** The paper's programs that Debian has, with the paper's figures for them. */
enum Subject {
  OPENLDAP("1,851", "75 / 1,414 / 473 / 15", "18, 30.1%", ""),
  MARIADB("2,109", "125 / 9,822 / 2,924 / 194", "57, 12.5%", ""),
  PBZIP2("1,281", "2 / 1,047 / 838 / 51", "4, 59.4%", ""),
  TRANSMISSION("352", "15 / 111 / 123 / 29", "2, 53.5%", ""),
  HANDBRAKE("18,316", "10 / 1,536 / 1,143 / 189", "29, 15.4%", ""),
  VIPS("33,586", "142 / 4,512 / 1,142 / 26", "", "7.6% / 2.4%"),
  X264("16,767", "941 / 3,841 / 412 / 84", "", "5.0% / 1.9%");

  final String paperSections;
  final String paperPairs;
  final String paperGroups;
  final String paperLocksets;

  Subject(String paperSections, String paperPairs, String paperGroups, String paperLocksets) {
    this.paperSections = paperSections;
    this.paperPairs = paperPairs;
    this.paperGroups = paperGroups;
    this.paperLocksets = paperLocksets;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  Workload workload() {
    return switch (this) {
      case OPENLDAP -> new OpenLdap();
      case MARIADB -> new MariaDb();
      case PBZIP2 -> Converter.PBZIP2;
      case TRANSMISSION -> new Transmission();
      case HANDBRAKE -> Converter.HANDBRAKE;
      case VIPS -> Converter.VIPS;
      case X264 -> Converter.X264;
    };
  }
}
