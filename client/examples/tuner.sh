#!/bin/sh
# A cartridge that is a shell pipe: the left and right arrows tune a radio.
# "kn86ctl draw" runs the lines that it is given, prints the keys, and redraws after a restart.
set -eu

draw() {
	if [ "$1" = 941 ]; then heard='SEVEN. NINE. TWO. SEVEN.'; else heard='. . . static . . .'; fi
	cat <<-END
		display-set-mode overlay
		text-join on
		text-box 6 4 68 18 double "◄ ► TUNE"
		gfx-clear
		gfx-text 128 176 10 on "$(($1 / 10)).$(($1 % 10)) MHz"
		gfx-text 128 432 3 on "$heard"
		gfx-rect 128 304 704 72 on
	END
	for mark in $(seq 0 34); do
		echo "gfx-rect $((140 + mark * 20)) 304 1 $((mark % 5 ? 12 : 28)) on"
	done
	echo "gfx-rect $((138 + ($1 - 925) * 20)) 292 5 96 on fill"
	echo present
}

tune() {
	tenths=935
	draw $tenths
	while read -r event; do
		case $event in
		'key KEY_LEFT down' | 'key KEY_LEFT repeat') tenths=$((tenths - (tenths > 925))) ;;
		'key KEY_RIGHT down' | 'key KEY_RIGHT repeat') tenths=$((tenths + (tenths < 959))) ;;
		*) continue ;;
		esac
		draw $tenths
	done
}

# Two named pipes close the loop. kn86ctl takes the shell's place, so a signal ends both.
pipes=$(mktemp -d)
mkfifo "$pipes/script" "$pipes/events"
tune >"$pipes/script" <"$pipes/events" &
exec <"$pipes/script" >"$pipes/events"
rm -r "$pipes"
exec kn86ctl draw --name tuner --hold --events
