/* The Linux sensor port, on umockdev's /sys. */
#include "port/sensor.h"
#include "support/mock.h"
#include "support/service.h"

static struct lookup found;

TEST(hwmon_thermal_and_iio_are_found_by_name_and_scaled)
{
    static const struct {
        const char *name;
        sensor_function read;
        double value;
    } cases[] = {
        {"lm75", sensor_read_temperature, -2500},
        {"lm75:temp2_input", sensor_read_temperature, 41000},
        {"/sys/class/hwmon/hwmon*/temp2_input", sensor_read_temperature, 41000},
        {"panel-zone", sensor_read_temperature, 33000},
        {"ads1015:in_voltage2_raw", sensor_read_current, 45},
    };
    double value;

    mock_device("hwmon", "hwmon3", "name=lm75", "temp1_input=-2500", "temp2_input=41000",
                "temp3_input=");
    mock_device("thermal", "thermal_zone1", "type=panel-zone", "temp=33000");
    mock_device("iio", "iio:device0", "name=ads1015", "in_voltage2_raw=100", "in_voltage_scale=0.5",
                "in_voltage2_offset=-10");
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        ck_assert_int_eq(cases[i].read(cases[i].name, &value, &found), 0);
        ck_assert_double_eq(value, cases[i].value);
    }
    ck_assert_int_eq(sensor_read_temperature("lm75:temp3_input", &value, &found), -EBADMSG);
    ck_assert_int_eq(sensor_read_temperature("absent", &value, &found), -ENOENT);
    mock_device("hwmon", "hwmon4", "name=lm75", "temp1_input=0");
    ck_assert_int_eq(sensor_read_temperature("lm75", &value, &found), -ENOTUNIQ);
}

TEST(an_iio_channel_finds_the_scale_and_offset_that_it_shares)
{
    static const struct {
        const char *name;
        double value;
    } cases[] = {
        {"mlx90614", 70010},
        {"mlx90614:in_temp_object_raw", 70010},
        {"adc:in_voltage0-voltage1_raw", 25},
        {"adc:in_voltage3_supply_raw", 200},
        {"adc:in_voltage4_raw", 700},
        {"adc:in_current0_raw", 300},
    };
    double value;

    mock_device("iio", "iio:device0", "name=mlx90614", "in_temp_object_raw=17158",
                "in_temp_ambient_raw=15000", "in_temp_offset=-13657.5", "in_temp_scale=20");
    mock_device("iio", "iio:device1", "name=adc", "in_voltage0-voltage1_raw=100",
                "in_voltage-voltage_scale=0.25", "in_voltage3_supply_raw=100", "in_voltage_scale=2",
                "in_voltage4_raw=100", "in_voltage4_scale=7", "in_current0_raw=100", "in_scale=3");
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        ck_assert_int_eq(sensor_read_temperature(cases[i].name, &value, &found), 0);
        ck_assert_double_eq(value, cases[i].value);
    }
}

TEST(two_devices_of_one_name_are_told_apart_by_their_directories)
{
    double value;

    mock_device("iio", "iio:device0", "name=tmp117", "in_temp_raw=1", "in_temp_scale=1000");
    mock_device("iio", "iio:device1", "name=tmp117", "in_temp_raw=2", "in_temp_scale=1000");
    mock_device("hwmon", "hwmon2", "name=lm75", "temp1_input=3000");
    ck_assert_int_eq(sensor_read_temperature("tmp117", &value, &found), -ENOTUNIQ);
    ck_assert_int_eq(sensor_read_temperature("iio:device0", &value, &found), 0);
    ck_assert_double_eq(value, 1000);
    ck_assert_int_eq(sensor_read_temperature("iio:device1:in_temp_raw", &value, &found), 0);
    ck_assert_double_eq(value, 2000);
    ck_assert_int_eq(sensor_read_temperature("hwmon2", &value, &found), 0);
    ck_assert_double_eq(value, 3000);
}

static void add_thermometers(void)
{
    mock_device("hwmon", "hwmon0", "name=cpu_thermal", "temp1_input=1", "temp2_input=2");
    mock_device("thermal", "thermal_zone0", "type=cpu-thermal", "temp=3");
    mock_device("iio", "iio:device0", "name=tmp117", "in_temp_raw=4");
    mock_device("iio", "iio:device1", "name=cpu*l", "in_temp_raw=5");
}

TEST(a_pattern_finds_one_sensor_and_an_exact_name_beats_it)
{
    static const struct {
        const char *name;
        double value;
    } cases[] = {
        {"cpu_*", 1},  {"hwmon?:temp2*", 2},         {"CPU-*", 3},  {"thermal_z*", 3},
        {"tmp11?", 4}, {"iio:dev*0:in_temp_raw", 4}, {"iio:*0", 4}, {"/sys/class/hwmon/hwmon*", 1},
        {"cpu*l", 5},
    };
    double value;

    add_thermometers();
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        ck_assert_msg(sensor_read_temperature(cases[i].name, &value, &found) == 0, "%s: %s",
                      cases[i].name, found.problem);
        ck_assert_double_eq(value, cases[i].value);
    }
}

TEST(one_name_in_two_classes_means_the_first)
{
    double value;

    mock_device("hwmon", "hwmon0", "name=ACPITZ", "temp1_input=1");
    mock_device("thermal", "thermal_zone0", "type=acpitz", "temp=2");
    ck_assert_int_eq(sensor_read_temperature("acpitz", &value, &found), 0);
    ck_assert_double_eq(value, 1);
}

TEST(a_missing_or_ambiguous_sensor_lists_what_is_there)
{
    static const char *const cases[][2] = {
        {"cpu?thermal",
         "more than one device matches (hwmon0 (cpu_thermal), thermal_zone0 (cpu-thermal))"},
        {"lm75", "no such device (found: hwmon0 (cpu_thermal), thermal_zone0 (cpu-thermal), "
                 "iio:device0 (tmp117), iio:device1 (cpu*l))"},
        {"hwmon0:temp9_input", "no such attribute (found: temp1_input, temp2_input)"},
        {"hwmon0:temp*", "more than one attribute matches (/sys/class/hwmon/hwmon0/temp1_input, "
                         "/sys/class/hwmon/hwmon0/temp2_input)"},
    };
    double value;

    add_thermometers();
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        ck_assert_int_lt(sensor_read_temperature(cases[i][0], &value, &found), 0);
        ck_assert_str_eq(found.problem, cases[i][1]);
    }
}

TEST(the_daemon_lists_the_sensors_until_its_own_comes)
{
    mock_max8759_add();
    mock_device("hwmon", "hwmon0", "name=acpitz", "temp1_input=20000");
    service_start_with(mock_daemon(MOCK_DISPLAY "temperature_sensor = lm7?\n"));
    await_property("lcd", "Warnings",
                   "temperature_sensor has failed: no such device (found: hwmon0 (acpitz))\n");
    mock_device("hwmon", "hwmon1", "temp1_input=20000", "name=lm75");
    await_property("lcd", "Warnings", "");
    assert_contains(service_stop(),
                    "cannot read temperature_sensor: no such device (found: hwmon0");
}
