// The pages of `--help rows` and `--help types`, which the man page holds too.

export const HELP_TOPICS: Record<string, string> = {
  rows: `
Tables and logs:

  fastfill people.csv 1GB --columns 'id:row, name, email, age:int(18,90)'
  fastfill app.log 1000rows --template '{{clock}} {{pick(INFO,WARN)}} {{words}}'

Write a column as NAME:FIELD, or as a field alone. These are the fields:

  row  row(1000)  row(1000,10)      the row's number, with a start and a step
  int(18,90)  decimal(0.00,9.99)    numbers, with the decimal places you type
  normal(170.0,9.5)  zipf(1,5000)   a bell curve; a few very common values
  bool  uuid  ipv4
  mask("AA-####")                   # digit, A capital, a small letter, * any
  list(city)                        a line of the file in --list city=FILE
  pick(a,b)  pick(ok=9,"a, b"=1)    one of these, evenly or by weight
  hex(8)  text(8)  text(3,12)       hex digits; letters and digits
  word  words(1,4)                  built in, or from --words FILE
  firstName  lastName  name  email
  date  date(2020-01-01,2025-12-31)  datetime
  clock  clock(2025-01-01,10ms)     a time that rises with each row

These may follow a field:

  ipv4?5                            missing in 5% of rows
  email unique                      no value repeats; for email, mask and int
  clock as apache                   or sql, syslog, epoch, epochms
  date as "%d.%m.%Y"                %Y %y %m %d %e %b %a %H %M %S %L %z %%
  row as "%05d"                     padded with zeros, or "%8d" with spaces
  word as unquoted                  with --quote: escaped, but with no quotes

Tables also take --null, --delimiter, --bom and --split 100000rows.
Templates take --quote json|sql|xml, --separator, --header and --footer.
`,
  types: `
--type NAME chooses a file format. --type auto takes it from the extension.

  txt                               readable sentences, one on each line
  csv  tsv  jsonl  json             a table of people, or of your --columns
  png  jpeg                         a picture that shows the file's size
  pdf  docx  xlsx  zip              a small document
  mp4  wav                          a short clip

  fastfill photo.png 5MB+1 --type auto --pixels 4000x3000
  fastfill people.xlsx 5000rows --type xlsx --columns 'id:row, name, date'
  fastfill large.png 25MB --from photo.png

A picture, document or clip is a small real file, plus filler that readers
skip. --from adds such filler to your own PNG, JPEG, HEIC, AVIF, PDF, ZIP,
Office, OpenDocument, MP4, MOV or WAV file.
`,
};
