"""Writes one made-up field, and a few in situ records, in every layout that the readers must handle."""
import gzip
import os
import subprocess
import sys

import netCDF4
import numpy as np
from osgeo import gdal, osr

os.chdir(sys.argv[1])
gdal.UseExceptions()
LAT, LON = np.arange(-12.5, -7), np.arange(0.5, 360)
DAYS = [19787, 19788]  # 5 and 6 March 2024


def field(lat=LAT, lon=LON):
    """time, lat, lon. GridReaderTests has the same formula, and the same gap at 10.5 S, 179.5 E."""
    t, y, x = np.meshgrid([0, 1], lat, np.mod(lon, 360), indexing="ij")
    return np.ma.masked_where((y == -10.5) & (x == 179.5), 1 + t + (y + 13) / 10 + x / 100)


def put(file, name, axes, values, kind="f8", options=None, **attributes):
    for axis, length in zip(axes, np.shape(values)):
        if axis not in file.dimensions:
            file.createDimension(axis, None if axis == "time" and file.data_model != "NETCDF4" else length)
    variable = file.createVariable(name, kind, axes, **(options or {}))
    variable.setncatts(attributes)
    variable[...] = values
    return variable


def grid(path, form="NETCDF4", lat=LAT, lon=LON, order=("time", "lat", "lon"), kind="f4", options=None, change=lambda v: v, times=DAYS, clock=None, **attributes):
    with netCDF4.Dataset(path, "w", format=form) as file:
        put(file, "time", ["time"], times, **(clock or dict(units="days since 1970-01-01")))
        put(file, "lat", ["lat"], lat, "f4", units="degrees_north")
        put(file, "lon", ["lon"], lon, "f4", units="degrees_east", valid_max=np.float32(180))
        values = change(field(lat, lon))
        if "depth" in order:
            put(file, "depth", ["depth"], [30, 0.5], positive="down")
            values = np.ma.stack([values + 50, values], axis=1)
        if "altitude" in order:
            values = values[:, None]
        usual = [axis for axis in ("time", "depth", "altitude", "lat", "lon") if axis in order]
        put(file, "chlor_a", order, values.transpose([usual.index(axis) for axis in order]), kind, options, **{"units": "mg m-3", **attributes})


grid("cdf1.nc", "NETCDF3_CLASSIC", lat=LAT[::-1], options=dict(fill_value=-999))
grid("cdf2_packed.nc", "NETCDF3_64BIT_OFFSET", kind="i2", options=dict(fill_value=-32768), scale_factor=0.005, add_offset=2.0)
grid("cdf5.nc", "NETCDF3_64BIT_DATA", lon=LON - 180, kind="u2", options=dict(fill_value=65535), scale_factor=np.float32(0.005))
grid("chunked.nc", lon=LON - 180, options=dict(zlib=True, shuffle=True, fletcher32=True, chunksizes=(2, 4, 50)))
grid("big_endian.nc", kind=">f4", options=dict(endian="big", fill_value=-999))
grid("szip.nc", options=dict(compression="szip"))
grid("transposed.nc", order=("lon", "lat", "time"))
grid("westward.nc", lon=LON[::-1])
grid("cyclic.nc", lon=np.arange(0.5, 361))
grid("jump.nc", lon=np.r_[170.5:180, -179.5:-170])
grid("altitude.nc", "NETCDF3_CLASSIC", order=("time", "altitude", "lat", "lon"))
grid("depths.nc", order=("time", "depth", "lat", "lon"))
grid("range.nc", change=lambda v: v.filled(500), valid_range=np.float32([0, 100]))
grid("missing.nc", change=lambda v: v.filled(-0.1), missing_value=np.float32(-0.1))
grid("range_in_units.nc", kind="i2", change=lambda v: v.filled(150), scale_factor=0.005, valid_min=0.0, valid_max=100.0)
grid("unsigned.nc", "NETCDF3_CLASSIC", kind="i2", options=dict(fill_value=-1), _Unsigned="true", scale_factor=0.0001)
grid("kilograms.nc", change=lambda v: v * 1e-6, units="kg m-3")
grid("logarithm.nc", change=np.ma.log10, units="log10(mg m-3)")
grid("julian_epoch.nc", times=netCDF4.date2num(netCDF4.num2date(DAYS, "days since 1970-01-01"), "hours since 1-1-1 00:00:0.0"), clock=dict(units="hours since 1-1-1 00:00:0.0"))
grid("zone.nc", times=[0, 1440], clock=dict(units="minutes since 2024-03-05 04:00:00 +04:00"))
grid("noleap.nc", times=[365 * 24 + 63, 365 * 24 + 64], clock=dict(units="days since 2000-01-01", calendar="noleap"))
grid("360_day.nc", times=[360 * 24 + 64, 360 * 24 + 65], clock=dict(units="days since 2000-01-01", calendar="360_day"))
grid("months.nc", times=[2, 3], clock=dict(units="months since 2024-01-01"))
grid("eight_day.nc", times=[19723, 19731])
grid("uneven.nc", lat=np.array([-12.5, -11.5, -10.5, -9.5, -7.7, -5.5]))
grid("projected.nc", lat=np.arange(6) * 4e3 + 2e6)
with open("cdf1.nc", "rb") as plain, gzip.open("zipped.nc.gz", "wb") as zipped:
    zipped.write(plain.read())

with netCDF4.Dataset("others.nc", "w") as file:
    put(file, "lat", ["lat"], LAT)
    put(file, "lon", ["lon"], LON)
    put(file, "wavelength", ["wavelength"], [412, 443])
    put(file, "sst", ["lat", "lon"], -field()[0], units="degree_C")
    put(file, "Rrs", ["lat", "lon", "wavelength"], field().transpose(1, 2, 0), units="sr^-1")
    file.createVariable("sparse", "f4", ["lat", "lon"], chunksizes=(3, 10), fill_value=-5)[:3, :10] = 2


def mapped(path, day, start, end):
    with netCDF4.Dataset(path, "w") as file:
        file.setncatts(dict(time_coverage_start=start, time_coverage_end=end))
        put(file, "lat", ["lat"], LAT)
        put(file, "lon", ["lon"], LON)
        put(file, "chlor_a", ["lat", "lon"], field()[day])


os.makedirs("months/2024")
mapped("months/2024/a.NRT.nc", 1, "2023-12-31T22:00:00Z", "2024-02-01T01:00:00Z")
mapped("months/2024/b.nc", 0, "2023-12-31T21:35:00Z", "2024-02-01T02:40:00Z")
mapped("months/2024/c.nc", 1, "2024-02-01T00:10:00Z", "2024-03-01T02:55:00Z")
mapped("months/2024/d.nc", 1, "202404010000Z", "202404302359Z")

NORTH_UP = field(LAT[::-1])
OLD_NASA = {"Map Projection": "Equidistant Cylindrical", "Parameter": "Chlorophyll a concentration", "Northernmost Latitude": -7.0, "Southernmost Latitude": -13.0,
            "Westernmost Longitude": 0.0, "Easternmost Longitude": 360.0, "Period Start Year": 2024, "Period Start Day": 65, "Period End Year": 2024, "Period End Day": 65}
with netCDF4.Dataset("old_nasa.h5", "w") as file:
    file.setncatts(OLD_NASA)
    put(file, "l3m_data", ["y", "x"], np.round((np.ma.log10(NORTH_UP[0]) + 2) / 5e-5).filled(65535), "u2", Scaling="logarithmic", Base=10.0, Slope=5e-5, Intercept=-2.0)
with netCDF4.Dataset("binned.nc", "w") as file:
    file.createGroup("level-3_binned_data")


def raster(path, driver="GTiff", options=(), bands=1, kind=gdal.GDT_Float32, gap=-9999, scale=1, epsg=4326, metadata=None):
    image = gdal.GetDriverByName("MEM").Create("", len(LON), len(LAT), bands, kind)
    system = osr.SpatialReference()
    system.ImportFromEPSG(epsg)
    if driver != "HDF4Image":
        image.SetSpatialRef(system)
        image.SetGeoTransform([0, 1, 0, -7, 0, -1])
    image.SetMetadata({key: str(value) for key, value in (metadata or {}).items()})
    for index in range(bands):
        band = image.GetRasterBand(index + 1)
        band.WriteArray((NORTH_UP[index] / scale).filled(gap))
        band.SetNoDataValue(gap)
        band.SetScale(scale)
        band.SetDescription(f"chl 2024-03-0{5 + index}" if bands > 1 else "")
    gdal.GetDriverByName(driver).CreateCopy(path, image, options=list(options))


raster("strips_2024-03-05.tif", options=["BLOCKYSIZE=4"], metadata={"AREA_OR_POINT": "Point"})
raster("tiles_20240305.tif", options=["TILED=YES", "BLOCKXSIZE=16", "BLOCKYSIZE=16", "COMPRESS=DEFLATE", "PREDICTOR=3", "BIGTIFF=YES"])
raster("A2024065.tif", options=["COMPRESS=LZW", "PREDICTOR=2", "ENDIANNESS=BIG"], kind=gdal.GDT_Int16, scale=0.005)
raster("zstd_20240305.tif", options=["COMPRESS=ZSTD"], kind=gdal.GDT_Float64)
raster("by_pixel.tif", bands=2, options=["COMPRESS=PACKBITS"])
raster("by_band.tif", bands=2, options=["INTERLEAVE=BAND"])
raster("utm.tif", epsg=32640)
raster("levels.tif", kind=gdal.GDT_Byte, gap=255)
raster("chl_20240305.asc", "AAIGrid")
raster("old_nasa.hdf", "HDF4Image", gap=-32767, metadata=OLD_NASA)
with open("erddap.csv", "w") as table:
    table.write("time,altitude,latitude,longitude,chlorophyll\nUTC,m,degrees_north,degrees_east,mg m-3\n")
    across = np.r_[176.5:180, -179.5:-176]
    for (t, y, x), value in np.ndenumerate(field(LAT[::-1], across).filled(np.nan)):
        table.write(f"2024-03-0{5 + t}T00:00:00Z,0.0,{LAT[::-1][y]},{across[x]},{value:.5f}\n".replace("nan", "NaN"))


def swath(path, west, hour):
    """Four by four pixels of 0.01 degrees. Each quarter is one bin of 0.02."""
    with netCDF4.Dataset(path, "w") as file:
        file.setncatts(dict(time_coverage_start=f"2024-03-05T{hour}:00:00Z", time_coverage_end=f"2024-03-05T{hour}:05:00Z"))
        lat, lon = np.meshgrid(10.005 + 0.01 * np.arange(4), west + 0.005 + 0.01 * np.arange(4), indexing="ij")
        places, data = file.createGroup("navigation_data"), file.createGroup("geophysical_data")
        put(places, "latitude", ["lines", "control_points"], lat, "f4")
        put(places, "longitude", ["lines", "control_points"], (lon + 180) % 360 - 180, "f4")
        put(data, "chlor_a", ["lines", "pixels"], np.arange(1, 17).reshape(4, 4), "f4")
        flags = [[4, 0, 1, 1], [0, 0, 1, 1], [2, 0, 0, 0], [0, 0, 0, 0]]
        put(data, "l2_flags", ["lines", "pixels"], flags, "i4", flag_masks=np.int32([1, 2, 4]), flag_meanings="CLDICE TURBIDW HIGLINT")


os.mkdir("swaths")
swath("swaths/a.nc", 179.98, 10)
swath("swaths/b.nc", 180.04, 12)

for path, units, per_mps in ("currents.nc", "m s-1", 1), ("currents_cm.nc", "cm/s", 100), ("currents_wrong.nc", "m/s", 100):
    with netCDF4.Dataset(path, "w", format="NETCDF4" if per_mps == 1 else "NETCDF3_CLASSIC") as file:
        lat, lon = np.arange(26, 18.9, -0.5), np.arange(55, 62.1, 0.5)
        put(file, "time", ["time"], [-20, 5, 15, 60], units="days since 2025-03-01")
        put(file, "depth", ["depth"], [0, 100, 300], units="m", positive="down")
        put(file, "latitude", ["latitude"], lat)
        put(file, "longitude", ["longitude"], lon)
        t, z, y, x = np.meshgrid([2, 0, 0.1, 2], [0.4, 0, 1], lat, lon, indexing="ij")
        for name, direction, mps in ("a", "eastward", t + 0.2 * (x - 60)), ("b", "northward", z - 0.1 * (y - 20)):
            put(file, name, ["time", "depth", "latitude", "longitude"], np.ma.masked_where(x > 61.2, mps * per_mps), "f4", units=units, standard_name=f"{direction}_sea_water_velocity")


def cdl(path, text, kind="classic"):
    clock = 'time:units = "hours since 2024-03-05";'
    subprocess.run(["ncgen", "-k", kind, "-o", path], input=f"netcdf x {{ {text.replace('CLOCK', clock)} }}", text=True, check=True)


# Each holds the same three records: 1 and 2 mg/m3 at 00:00, 10 N 20 W, 5 and 15 m; and 3 at 02:00, 12 N 22 W, 5 m.
cdl("ragged.nc", """dimensions: profile = 2; obs = 3;
    variables: double time(profile); CLOCK float lat(profile), lon(profile), z(obs), chl(obs); int size(profile);
    size:sample_dimension = "obs"; z:standard_name = "depth";
    data: time = 0, 2; lat = 10, 12; lon = 340, 338; size = 2, 1; z = 5, 15, 5; chl = 1, 2, 3;""")
cdl("indexed.nc", """dimensions: station = 2; obs = 3;
    variables: double time(obs); CLOCK float lat(station), lon(station), depth(obs), chl(obs); int at(obs); at:instance_dimension = "station";
    data: time = 0, 0, 2; lat = 12, 10; lon = -22, -20; at = 1, 1, 0; depth = 5, 15, 5; chl = 1, 2, 3;""", "nc4")
cdl("argo.nc", """dimensions: N_PROF = 3; N_LEVELS = 3;
    variables: double JULD(N_PROF), LATITUDE(N_PROF), LONGITUDE(N_PROF); JULD:units = "days since 1950-01-01 00:00:00 UTC";
    float PRES(N_PROF, N_LEVELS), CHLA(N_PROF, N_LEVELS), CHLA_ADJUSTED(N_PROF, N_LEVELS); PRES:units = "decibar"; CHLA_ADJUSTED:_FillValue = 99999.f;
    char CHLA_ADJUSTED_QC(N_PROF, N_LEVELS), POSITION_QC(N_PROF);
    data: JULD = 27092, 27092.083333333333, 27093; LATITUDE = 10, 12, 0; LONGITUDE = -20, -22, 0; POSITION_QC = "114"; PRES = 5, 15, 25, 5, 15, 25, 5, 15, 25;
    CHLA = 9, 9, 9, 9, 9, 9, 9, 9, 9; CHLA_ADJUSTED = 1, 2, 70, 3, _, _, 8, _, _; CHLA_ADJUSTED_QC = "124", "5", "1";""", "nc4")
cdl("two_clocks.nc", """dimensions: fix = 2; puck = 3;
    variables: double time(fix), puck_time(puck); CLOCK puck_time:units = "minutes since 2024-03-05"; float latitude(fix), longitude(fix), depth(puck), fluorescence_chla(puck);
    depth:units = "cm"; fluorescence_chla:units = "ng/L";
    data: time = -1, 3; latitude = 9, 13; longitude = -19, -23; puck_time = 0, 0, 120; depth = 500, 1500, 500; fluorescence_chla = 1000, 2000, 3000;""")
cdl("mooring.nc", """dimensions: time = UNLIMITED; DEPTH = 2; LATITUDE = 1; LONGITUDE = 1;
    variables: double time(time); CLOCK float DEPTH(DEPTH), LATITUDE(LATITUDE), LONGITUDE(LONGITUDE), CPHL(time, DEPTH, LATITUDE, LONGITUDE), wind_speed(time);
    data: time = 0, 2; DEPTH = 5, 15; LATITUDE = 10; LONGITUDE = -20; CPHL = 1, 2, 3, _; wind_speed = 7, 8;""")
with open("sheet.csv", "w") as table:
    table.write("Date,Time,Latitude,Longitude,Depth (m),Chl a (µg/L)\n2024-03-05,00:00:00,10,-20,5,1\n2024-03-05,00:00:00,10,-20,15,2\n2024-03-05,02:00:00,12,-22,5,3\n")
with open("notes.csv", "w") as table:
    table.write("cruise,ship\n7,Sprat\n")
for name in "notes", "sheet":
    gdal.VectorTranslate("book.xlsx", gdal.OpenEx(f"{name}.csv", open_options=["AUTODETECT_TYPE=YES"]), format="XLSX", accessMode="update" if name == "sheet" else None)
