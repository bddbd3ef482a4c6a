//! The functions that Calc stores under another name than it shows.

use std::sync::LazyLock;

/// Each prefix of OpenFormula, with the functions that have it.
const PREFIXED: [(&str, &str); 4] = [
    (
        "COM.MICROSOFT.",
        "AGGREGATE BAHTTEXT BETA.DIST BETA.INV BINOM.DIST BINOM.INV CEILING.MATH CEILING.PRECISE CHISQ.DIST \
         CHISQ.DIST.RT CHISQ.INV CHISQ.INV.RT CHISQ.TEST CONCAT CONFIDENCE.NORM CONFIDENCE.T COVARIANCE.P \
         COVARIANCE.S ENCODEURL ERF.PRECISE ERFC.PRECISE EXPON.DIST F.DIST.RT F.INV.RT F.TEST FILTER FILTERXML \
         FLOOR.MATH FLOOR.PRECISE FORECAST.ETS.SEASONALITY FORECAST.LINEAR GAMMA.DIST GAMMA.INV GAMMALN.PRECISE \
         HYPGEOM.DIST IFS ISO.CEILING LET LOGNORM.DIST LOGNORM.INV MAXIFS MINIFS MODE.MULT MODE.SNGL \
         NEGBINOM.DIST NETWORKDAYS.INTL NORM.DIST NORM.INV NORM.S.DIST NORM.S.INV PERCENTILE.EXC PERCENTILE.INC \
         PERCENTRANK.EXC PERCENTRANK.INC POISSON.DIST QUARTILE.EXC QUARTILE.INC RANDARRAY RANK.AVG RANK.EQ \
         SEQUENCE SORT SORTBY STDEV.P STDEV.S SWITCH T.DIST T.DIST.2T T.DIST.RT T.INV T.INV.2T T.TEST TEXTJOIN \
         UNIQUE VAR.P VAR.S WEBSERVICE WEIBULL.DIST WORKDAY.INTL XLOOKUP XMATCH Z.TEST",
    ),
    (
        "ORG.OPENOFFICE.",
        "CURRENT DAYSINMONTH DAYSINYEAR EASTERSUNDAY ERRORTYPE GOALSEEK ISLEAPYEAR MONTHS MULTIRANGE ROT13 STYLE \
         WEEKS WEEKSINYEAR YEARS",
    ),
    (
        "ORG.LIBREOFFICE.",
        "COLOR FORECAST.ETS.MULT FORECAST.ETS.PI.MULT FORECAST.ETS.STAT.MULT FOURIER RAND.NV RANDBETWEEN.NV \
         RAWSUBTRACT REGEX ROUNDSIG WEEKNUM_OOO",
    ),
    ("LEGACY.", "CHIDIST CHIINV CHITEST FDIST FINV NORMSDIST NORMSINV TDIST"),
];

const RENAMED: [(&str, &str); 10] = [
    ("B", "BINOM.DIST.RANGE"),
    ("CEILING.XCL", "COM.MICROSOFT.CEILING"),
    ("CONVERT_OOO", "ORG.OPENOFFICE.CONVERT"),
    ("F.DIST", "FDIST"),
    ("F.INV", "FINV"),
    ("FLOOR.XCL", "COM.MICROSOFT.FLOOR"),
    ("FORECAST.ETS", "COM.MICROSOFT.FORECAST.ETS"),
    ("FORECAST.ETS.ADD", "COM.MICROSOFT.FORECAST.ETS"),
    ("FORECAST.ETS.PI.ADD", "COM.MICROSOFT.FORECAST.ETS.CONFINT"),
    ("FORECAST.ETS.STAT.ADD", "COM.MICROSOFT.FORECAST.ETS.STAT"),
];

const RENAMED_IN_OPENOFFICE1: [(&str, &str); 2] =
    [("CONVERT_OOO", "CONVERT"), ("PDURATION", "DURATION")];

/// Each add-in with its functions, and whether OpenFormula has names of its own for them.
const ADD_INS: [(&str, &str, bool); 5] = [
    (
        "ANALYSIS.GET",
        "ACCRINT ACCRINTM AMORDEGRC AMORLINC BESSELI BESSELJ BESSELK BESSELY BIN2DEC BIN2HEX BIN2OCT COMPLEX \
         CONVERT COUPDAYBS COUPDAYS COUPDAYSNC COUPNCD COUPNUM COUPPCD DEC2BIN DEC2HEX DEC2OCT DELTA DISC DOLLARDE \
         DOLLARFR DURATION EDATE EOMONTH ERF ERFC FACTDOUBLE FVSCHEDULE GESTEP HEX2BIN HEX2DEC HEX2OCT IMABS \
         IMAGINARY IMARGUMENT IMCONJUGATE IMCOS IMCOSH IMCOT IMCSC IMCSCH IMDIV IMEXP IMLN IMLOG10 IMLOG2 IMPOWER \
         IMPRODUCT IMREAL IMSEC IMSECH IMSIN IMSINH IMSQRT IMSUB IMSUM IMTAN INTRATE MDURATION MROUND MULTINOMIAL \
         OCT2BIN OCT2DEC OCT2HEX ODDFPRICE ODDFYIELD ODDLPRICE ODDLYIELD PRICE PRICEDISC PRICEMAT QUOTIENT \
         RANDBETWEEN RECEIVED SERIESSUM SQRTPI TBILLEQ TBILLPRICE TBILLYIELD WORKDAY XIRR XNPV YEARFRAC YIELD \
         YIELDDISC YIELDMAT",
        true,
    ),
    ("DATEFUNCTIONS.GET", "DAYSINMONTH DAYSINYEAR ISLEAPYEAR ROT13 WEEKSINYEAR", true),
    ("DATEFUNCTIONS.GETDIFF", "MONTHS WEEKS YEARS", true),
    (
        "ANALYSIS.GET",
        "CUMIPMT_ADD CUMPRINC_ADD EFFECT_ADD GCD_EXCEL2003 ISEVEN_ADD ISODD_ADD LCM_EXCEL2003 \
         NETWORKDAYS_EXCEL2003 NOMINAL_ADD WEEKNUM_EXCEL2003",
        false,
    ),
    ("PRICINGFUNCTIONS.GET", "OPT_BARRIER OPT_PROB_HIT OPT_PROB_INMONEY OPT_TOUCH", false),
];

/// Each shown name with its stored one: in OpenFormula, and in OpenOffice.org 1.
static NAMES: LazyLock<[Vec<(&str, String)>; 2]> = LazyLock::new(|| {
    let add_ins = |is_old: bool| {
        let wanted = ADD_INS.iter().filter(move |(.., is_standard)| is_old || !is_standard);
        wanted.flat_map(|(start, names, _)| {
            names.split_whitespace().map(move |name| {
                let stem =
                    name.trim_end_matches("_ADD").trim_end_matches("_EXCEL2003").replace('_', "");
                (name, format!("COM.SUN.STAR.SHEET.ADDIN.{start}{stem}"))
            })
        })
    };
    let prefixed = PREFIXED.iter().flat_map(|(prefix, names)| {
        names.split_whitespace().map(move |name| (name, format!("{prefix}{name}")))
    });
    let owned = |(shown, stored): (&'static str, &str)| (shown, stored.to_owned());
    [
        prefixed.chain(RENAMED.map(owned)).chain(add_ins(false)).collect(),
        add_ins(true).chain(RENAMED_IN_OPENOFFICE1.map(owned)).collect(),
    ]
});

pub(super) fn stored(name: &str, is_old: bool) -> &str {
    NAMES[usize::from(is_old)]
        .iter()
        .find(|(shown, _)| *shown == name)
        .map_or(name, |(_, stored)| stored)
}

pub(super) fn shown(name: &str, is_old: bool) -> &str {
    NAMES[usize::from(is_old)]
        .iter()
        .find(|(_, stored)| stored.eq_ignore_ascii_case(name))
        .map_or(name, |(shown, _)| shown)
}
