// The phrases of `--type txt`, separated by commas. Never edit these lists: any change, even of the
// order, would change the bytes that a released seed gives.

export const TRAITS: string = `
shy, old, new, sad, sly, fit, tall, calm, kind, busy, wise, young, quiet, eager, tired, proud,
brave, happy, clever, polite, honest, gentle, sleepy, careful, patient, curious, cheerful, friendly
`;

export const PEOPLE: string = `
boy, man, vet, spy, kid, cook, poet, host, girl, aunt, baker, nurse, pilot, clerk, judge, guide,
mayor, uncle, woman, farmer, sailor, doctor, tailor, driver, writer, dancer, singer, waiter,
cousin, teacher, painter, student, captain, visitor, dentist, gardener, engineer, musician
`;

/** Each of these suits every thing below. */
export const ACTIONS: string = `
saw, hid, sold, left, lost, kept, took, drew, found, moved, fixed, bought, packed, washed, needed,
wanted, carried, dropped, cleaned, painted, noticed, weighed, checked, admired, brought, wrapped,
borrowed, repaired, measured, put down, picked up, looked for
`;

export const QUALITIES: string = `
red, big, old, odd, blue, tiny, flat, ugly, green, small, heavy, plain, cheap, dusty, white,
black, yellow, wooden, broken, narrow, simple, orange, strange, useful
`;

export const THINGS: string = `
box, cup, toy, key, pen, bowl, lamp, boat, drum, door, comb, tray, kite, sign, chair, table,
clock, spoon, brush, plate, flute, bench, wheel, frame, basket, ladder, bucket, bottle, mirror,
hammer, barrel, violin, bicycle, lantern, cabinet, whistle
`;

export const LOCATIONS: string = `
at home, in town, at work, by the sea, at school, on the bus, in the park, at the fair,
on the hill, by the lake, in the shed, on the farm, in the hall, at the inn, by the gate,
on the beach, on the train, in the attic, on the ferry, by the river, in the cellar,
in the garden, at the market, in the forest, in the museum, near the mill, on the island,
in the kitchen, at the station, in the village, in the library, near the bridge,
near the castle, by the fountain, in the workshop, in the basement, in the hospital
`;

export const TIMES: string = `
today, again, at noon, at dawn, at dusk, in May, in June, at last, long ago, on Monday, on Friday,
on Sunday, yesterday, last week, last year, in winter, in spring, by chance, last night,
on Tuesday, after lunch, after dinner, this morning, before sunset,
the other day, two weeks ago, late at night, last Saturday
`;

/** These end the shorter sentences of a small file. */
export const SHORT_ACTIONS: string = `
ran, sat, won, left, sang, slept, waved, smiled, waited, laughed, came back, went home,
walked away
`;

/** There is one for each length from 3 to 17, for the smallest files. */
export const REMARKS: string = `
Hi., Yes., Good., Hello., Thanks., Welcome., It works., Well done., It is late., All is well.,
Good morning., It is raining., The sun is out., Have a good day., The door is open.
`;
