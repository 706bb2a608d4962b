// The default words of --records and of the fields `word` and `words`. Never edit this list: any
// change, even of the order, would change the bytes that a released seed gives.
export const BUILT_IN_WORDS: string = `
able acorn across actor adult afraid afternoon agent air airport alarm album alive alley almond
always amber anchor ancient angle ankle answer ant apple apron arch arm army arrow art artist ash
attic aunt autumn avenue awake axe baby back bacon badge badger bag baker balcony ball balloon
bamboo banana band bank banner barber bare bark barley barn barrel basket bat bath battery bay
beach bead beam bean bear beard beaver bed bee beetle bell belt bench berry bicycle big bird
biscuit bitter black blade blanket block blossom blue board boat body bold bolt bone book boot
border bottle bottom bow bowl box boy branch brass brave bread breakfast breeze brick bridge
bright broad bronze brook broom brother brown brush bubble bucket buffalo bulb bundle bus bush
busy butter button cabbage cabin cable cactus cage cake calendar calf calm camel camera camp canal
candle candy canoe canvas canyon cap captain car card careful cargo carpet carrot cart castle cat
cattle cave cedar ceiling cellar chain chair chalk channel chapter cheap cheek cheerful cheese
cherry chess chest chicken child chimney chin chocolate circle circus city class clay clean clear
clerk clever cliff clock cloth cloud clover clown club coach coal coast coat cocoa coconut coffee
coin cold collar column comb comet common compass concert cook cool copper coral cord cork corn
corner cottage cotton couch country cousin cover cow crab cradle crane crate crayon cream creek
crew cricket crisp crop crow crowd crown crumb crystal cube cup cupboard curly curtain curve
cushion daily dairy daisy damp dance dark daughter dawn day deck deep deer delta dentist desert
desk dew diamond diary dinner direct dish distant ditch diver dock doctor dog doll dolphin dome
donkey door double dough dove dozen dragon drawer dream dress drill drink driver drop drum dry
duck dull dune dusk dust duty eager eagle ear early earth east easy echo edge eel egg eight elbow
elder electric elephant elm ember empty end engine entry envelope equal even evening event exact
exit expert extra eye fable fabric face factory faint fair falcon family famous fan fancy far farm
farmer fast father feast feather fence fern ferry festival field fierce fig film final finch fine
finger fire firm first fish five flag flame flask flat fleet flight flock flood floor flour flower
fluffy flute foam fog folder food foot forest fork formal fort fortune fossil fountain four fox
frame free fresh friend frog front frost frozen fruit fuel full funnel funny fur future gallery
game gap garage garden garlic gate gear gem gentle ghost giant gift ginger giraffe girl glacier
glad glass globe glove glue goal goat gold golden good goose gown grain grand grape grass gravel
gravy great green grill grocer ground group grove guard guest guide guitar gulf gull habit hail
hair half hall ham hammer hammock hand handle happy hard hare harp harvest hat hawk hay hazel head
healthy heart heat heavy hedge heel helmet hen herb herd hero heron hidden high hill hinge history
hive hobby hole holiday hollow home honest honey hood hook hope horizon horn horse hose hospital
hot hotel hour house huge humble hundred hungry hunter hut ice iceberg icicle idea idle igloo
image inch index indigo indoor ink inlet inn inner insect iris iron island item ivory ivy jacket
jade jaguar jam jar jaw jazz jeans jelly jet jewel job joke jolly journal journey joy judge jug
juice jumper jungle junior jury kangaroo kayak keel keen kennel kernel kettle key keyboard kind
king kingdom kiosk kitchen kite kitten knee knife knight knob knot koala label lace ladder ladle
lady lagoon lake lamb lamp land lane lantern large lark last late laundry lava lawn lawyer layer
lazy leader leaf leather ledge left leg legend lemon lens leopard lesson letter lettuce level
lever library lid light lightning lilac lily lime line linen lion liquid list little lively lizard
llama loaf lobby lobster local lock lodge loft log lonely long loop loose loud lounge lovely low
loyal lucky luggage lumber lunar lunch machine magic magnet magpie mail main major mango manor map
maple marble march market marsh mask mast mat match mayor maze meadow meal medal mellow melody
melon member memory menu merchant merry message metal meteor middle midnight mild mile milk mill
mineral minor mint minute mirror mist mitten model modern modest mole moment money monkey month
moon moose morning moss moth mother motor mountain mouse mouth movie mud muffin mug mule museum
mushroom music mustard nail name napkin narrow nation native nature navy near neat neck necklace
nectar needle nephew nest net nettle new news next nice nickel niece night nimble nine noble noise
noodle noon normal north nose note notebook novel number nurse nut nutmeg oak oar oasis oat object
ocean octopus odd offer office oil old olive onion opal open opera orange orbit orchard orchid
order organ ostrich otter ounce outer oval oven owl owner oyster package paddle page pail paint
pair palace pale palm pan pancake panda panel panther pantry paper parade parcel parent park
parrot parsley party passage pasta pasture patch path patient pattern paw pea peace peach peacock
peak peanut pear pearl pebble pedal pelican pen pencil penguin penny people pepper perfect petal
phone photo piano pickle picnic picture pie pier pig pigeon pillar pillow pilot pin pine pink pipe
pirate pizza place plain plane planet plank plant plate platform player plum pocket poem poet
point polar pole polite pond pony pool poppy porch port post poster pot potato powder prairie
present pretty price prince prize proud public pudding puddle pump pumpkin pupil puppet puppy pure
purple purse puzzle pyramid quail quaint quarry quarter quartz queen quest question queue quick
quiet quill quilt quiz rabbit raccoon race radar radio radish raft rail railway rain rainbow
raisin rake ramp ranch range rapid rare raven raw razor reader ready real recipe record red reed
reef region reindeer remote report rhyme rhythm ribbon rice rich riddle rider ridge right ring
ripe ripple river road robe robin robot rock rocket rod roof room rooster root rope rose rough
round route row royal rubber ruby rudder rug ruler runner rural rusty rye sack saddle safe sail
sailor salad salmon salt sand sandal sandwich sauce saucer sausage scale scarf scarlet school
science scooter screen sea seal season seat second secret seed senior seven shadow shallow shape
shark sharp shed sheep sheet shelf shell shelter shield shiny ship shirt shoe shop shore short
shoulder shovel shower shy sign signal silent silk silver simple singer single sister six skate
sketch skirt sky sled sleepy sleeve slender slipper slope slow small smart smile smoke smooth
snail snake snow soap sock sofa soft soil solar solid song sound soup sour south space spade spark
sparrow spice spider spinach sponge spoon sport spring spruce square squirrel stable stadium stage
stair stamp star station statue steady steam steel steep stem step stick still stone stool store
storm story stove straight strange straw stream street string strong student sturdy sudden sugar
suit summer summit sun sunny sunset supper swallow swamp swan sweater sweet swift swing syrup
table tablet tail tailor talent tall tame tank tape target taxi tea teacher team teapot temple ten
tender tennis tent terrace thick thimble thin thirsty thistle thorn thread three throne thumb
thunder ticket tide tidy tiger tight tile timber time tin tiny tired title toad toast today toe
tomato tongue tool tooth top torch tortoise towel tower town toy track tractor trade traffic trail
train tray treasure tree triangle tribe trick trophy trout truck true trumpet trunk tube tulip
tuna tune tunnel turkey turnip turtle twelve twig twilight twin two umbrella umpire uncle under
uneven unicorn uniform union unique unit universe unusual uphill upper upright urban urgent useful
usher usual utensil vacant vague valley value valve van vanilla vase vast vault velvet verse
vessel vest victory view village vine vinegar violet violin visitor vivid voice volcano volume
vote voyage vulture wafer waffle wagon waiter walk wall wallet walnut walrus wand wardrobe warm
wasp watch water wave wax weasel weather weaver web wedge week well west wet whale wharf wheat
wheel whisper whistle white whole wide wild willow wind windmill window wing winner winter wire
wise wish wizard wolf wonder wood wooden wool word worker world worm wren wrist writer yacht yak
yam yard yarn year yeast yellow yew yogurt yolk young youth zebra zenith zero zest zigzag zinc
zipper zone zoo
`;
