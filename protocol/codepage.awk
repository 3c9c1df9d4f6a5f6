# Turns codepage.txt into the tables of codepage-table.h. It reads bytes: run it with LC_ALL=C.

function fail(why) {
	print FILENAME ":" FNR ": " why | "cat >&2"
	failed = 1
	exit 1
}

function hex(digits,    i, value) {
	for (i = 1; i <= length(digits); i++)
		value = 16 * value + index("0123456789ABCDEF", toupper(substr(digits, i, 1))) - 1
	return value
}

# Puts the characters of the fields from one on into list[1] to list[count].
function read_characters(from,    field, i, byte, last) {
	count = 0
	for (field = from; field <= NF; field++) {
		if ($field ~ /^U\+/) {
			last = hex(substr($field, length($field) - 3))
			for (i = hex(substr($field, 3, 4)); i <= last; i++)
				list[++count] = i
			continue
		}
		for (i = 1; i <= length($field); i++) {
			byte = bytes[substr($field, i, 1)]
			if (byte >= 240)
				fail("the tables end at U+FFFF")
			else if (byte >= 128 && byte < 192)
				list[count] = 64 * list[count] + byte % 64
			else
				list[++count] = byte < 128 ? byte : byte % 32
		}
	}
}

function enter(character, letter) {
	if (character in letters)
		fail(sprintf("U+%04X is given twice", character))
	letters[character] = letter
	used[int(character / BLOCK)]
}

function code_of(character) {
	if (!(character in codes))
		fail(sprintf("U+%04X is not on the page", character))
	return codes[character]
}

function letter_of(character) {
	return character in letters ? letters[character] : UNKNOWN
}

# What a letter becomes under a kind of mark. Only an exact one can take or lose an accent.
function marked(kind, letter,    code) {
	code = letter % EXACT
	if (letter >= EXACT && (kind, code) in made)
		return made[kind, code]
	if (effects[kind] == "stroke")
		return UNKNOWN
	if (effects[kind] == "ignored")
		return letter
	return letter >= EXACT && code in plain ? plain[code] : code
}

function put(value, i, size) {
	printf "%s0x%x,%s", i == 0 ? "\t{" : "", value, i == size - 1 ? "},\n" : ""
}

BEGIN {
	UNKNOWN = 63; EXACT = 256; CONTROL = 512; MARK = 4096; BLOCK = 64
	for (i = 1; i < 256; i++)
		bytes[sprintf("%c", i)] = i
	for (i = 0; i < 256; i++)
		enter(hex("E000") + i, i)
	enter(bytes["\t"], UNKNOWN + CONTROL)
	enter(bytes["\r"], UNKNOWN + 2 * CONTROL)
	enter(bytes["\n"], UNKNOWN + 3 * CONTROL)
}

/^;/ || NF == 0 {
	next
}

$1 == "page" {
	read_characters(3)
	for (i = 1; i <= count; i++) {
		codes[list[i]] = hex(substr($2, 3)) + i - 1
		characters[codes[list[i]]] = list[i]
		enter(list[i], EXACT + codes[list[i]])
	}
	next
}

$1 == "like" {
	read_characters(2)
	for (i = 2; i <= count; i++)
		enter(list[i], code_of(list[1]))
	next
}

$1 == "accent" || $1 == "stroke" {
	read_characters(2)
	effects[++kinds] = $1
	enter(list[1], UNKNOWN + kinds * MARK)
	for (i = 2; i < count; i += 2) {
		made[kinds, code_of(list[i])] = EXACT + code_of(list[i + 1])
		if ($1 == "accent")
			plain[code_of(list[i + 1])] = code_of(list[i])
	}
	next
}

$1 == "dropped" || $1 == "ignored" {
	read_characters(2)
	effects[++kinds] = $1
	for (i = 1; i <= count; i++)
		if (!(list[i] in letters))
			enter(list[i], UNKNOWN + kinds * MARK)
	next
}

{
	fail("no line starts with " $1)
}

END {
	if (failed)
		exit 1
	print "/* Made from codepage.txt by codepage.awk. */"
	print "#include \"protocol/codepage-table.h\"\n"
	print "const uint16_t codepage_characters[GLYPH_COUNT] = {"
	for (code = 0; code < 256; code++)
		printf "0x%x,", characters[code]
	print "\n};\nconst uint16_t codepage_bytes[UINT8_MAX + 1] = {"
	for (i = 0; i < 256; i++)
		printf "0x%x,", i < 128 ? letter_of(i) : UNKNOWN
	print "\n};\nconst uint8_t codepage_block_numbers[CODEPAGE_BLOCKS + 1] = {"
	for (block = 0; block < 65536 / BLOCK; block++)
		printf "%d,", block in used ? ++blocks : 0
	print "\n};\nconst uint16_t codepage_blocks[][CODEPAGE_BLOCK] = {"
	for (block = -1; block < 65536 / BLOCK; block++)
		for (i = 0; (block < 0 || block in used) && i < BLOCK; i++)
			put(letter_of(block * BLOCK + i), i, BLOCK)
	print "};\nconst uint16_t codepage_marked[][2 * LETTER_EXACT] = {"
	for (kind = 1; kind <= kinds; kind++)
		for (i = 0; i < 2 * EXACT; i++)
			put(marked(kind, i), i, 2 * EXACT)
	print "};"
}
