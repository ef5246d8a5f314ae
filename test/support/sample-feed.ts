import { zipFile } from './sample-files.js';

/** Two trains on weekdays in 2040: an express A-B-C that only sets down at B, and a night train C-A. */
export const SAMPLE_FEED = {
  'agency.txt': 'agency_name,agency_timezone\nCoast Rail,Europe/Paris',
  'routes.txt': 'route_id,route_short_name,route_long_name\nday,D,Coast Express\nnight,N,Sleeper',
  'stops.txt': [
    'stop_id,stop_name,zone_id,location_type,parent_station,stop_timezone',
    'A1,Alder platform 1,1,0,A,',
    'A2,Alder platform 2,1,0,A,',
    'A,Alder,,1,,',
    'B,Birch,2,,,',
    'C,Cedar,3,,,Europe/Lisbon',
    'A-door,Alder entrance,,2,A,',
  ].join('\n'),
  'calendar.txt':
    'service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\nweek,1,1,1,1,1,0,0,20400102,20401231',
  'trips.txt': 'route_id,service_id,trip_id,trip_short_name\nday,week,t1,101\nnight,week,t2,902',
  'stop_times.txt': [
    'trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type',
    't1,8:00:00,8:00:00,A1,1,,',
    't1,11:00:00,11:00:00,C,10,,',
    't1,9:00:00,9:05:00,B,2,1,0',
    't2,23:30:00,23:30:00,C,0,,',
    't2,30:15:00,30:15:00,A2,1,,',
  ].join('\n'),
  'fare_attributes.txt': 'fare_id,price,currency_type\nshort,12.50,EUR\nany,30,EUR',
  'fare_rules.txt': 'fare_id,origin_id,destination_id\nshort,1,2',
};

/** Added to the sample feed, the express runs three times, and fares go by area and network. */
export const FREQUENCIES_AND_FARES_V2 = {
  'frequencies.txt':
    'trip_id,start_time,end_time,headway_secs,exact_times\nt1,6:00:00,7:00:00,1800,1\nt1,23:30:00,24:30:00,3600,1',
  'route_networks.txt': 'network_id,route_id\nfast,day\nslow,night',
  'stop_areas.txt': 'area_id,stop_id\ntown,A\ntown,B\ncoast,C',
  'rider_categories.txt': 'rider_category_id,is_default_fare_category\nadult,1\nchild,0',
  'fare_products.txt':
    'fare_product_id,amount,currency,rider_category_id\nlocal,4.50,EUR,adult\nlocal,2.25,EUR,child\nlong,1250.00,EUR,\nbase,1,EUR,',
  'fare_leg_rules.txt':
    'fare_product_id,network_id,from_area_id,to_area_id,rule_priority\nlocal,fast,town,town,2\nlong,fast,town,,1\nbase,,,,',
};

/** The sample feed with some files replaced, or removed with `undefined`. */
export function sampleFeed(changes: Record<string, string | undefined> = {}, folder = '') {
  const files = Object.entries({ ...SAMPLE_FEED, ...changes }).filter(([, text]) => text !== undefined);
  return zipFile(Object.fromEntries(files.map(([name, text]) => [folder + name, text])));
}
