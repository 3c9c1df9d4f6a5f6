"""The model's keys: who holds each one down, and who has been told so."""
from collections import defaultdict

from lifetime.sound import DECK
from raw import DOWN, KEY_A, KEY_B, KEY_SHIFT, REPEAT, UP

LETTERS = {KEY_A: "a", KEY_B: "b"}


class Keyboard:
    """A press is a key, and whether it was passed on by a connection that reserves that key."""

    def __init__(self):
        self.pressers = defaultdict(set)  # by press
        self.told = defaultdict(set)  # the presses that each client has seen, and not seen end
        self.reserved = defaultdict(set)  # by key
        self.holder, self.is_modal, self.is_shifted = None, False, False

    def press_of(self, source, key):
        for press in (key, True), (key, False):
            if source in self.pressers[press]:
                return press
        return key, source in self.reserved[key]

    def knows(self, client, key):
        return any(held == key for held, _ in self.told[client])

    def hearers(self, source, key, is_passed_on):
        if is_passed_on:
            return {self.holder} - {source, None}
        if self.reserved[key] and not self.is_modal:
            return self.reserved[key]
        return {self.holder} - {None}

    def down(self, source, key, only_wakes=False):
        press = self.press_of(source, key)
        self.pressers[press].add(source)
        letter = LETTERS.get(key, "")
        for client in () if only_wakes else self.hearers(source, *press):
            client.hear("key", key, REPEAT if self.knows(client, key) else DOWN)
            client.read(letter.upper() if self.is_shifted else letter)
            self.told[client].add(press)
        self.is_shifted |= key == KEY_SHIFT

    def up(self, source, key):
        """To lift a key that one never pressed lifts it for all. Any lift ends the deck's hold."""
        press = self.press_of(source, key)
        if source not in self.pressers[press]:
            self.pressers[press].clear()
        self.pressers[press] -= {source, DECK}
        if press == (key, False):
            self.pressers[key, True].discard(DECK)
        self.follow_releases()

    def take(self, client, is_taken):
        for press in list(filter(is_taken, self.told[client])):
            self.told[client].remove(press)
            if not self.knows(client, press[0]):
                client.hear("key", press[0], UP)

    def follow_releases(self):
        for client in self.told:
            self.take(client, lambda press: not self.pressers[press])
        self.is_shifted &= bool(self.pressers[KEY_SHIFT, False] | self.pressers[KEY_SHIFT, True])

    def give(self, holder, is_modal):
        if holder != self.holder:
            if self.holder and not self.holder.is_firmware:
                self.take(self.holder, lambda _: True)
            self.is_shifted = False
        self.holder, self.is_modal = holder, is_modal

    def reserve(self, client, key, on):
        (self.reserved[key].add if on else self.reserved[key].discard)(client)
        if not on and client != self.holder:
            self.take(client, lambda press: press[0] == key)

    def leave_behind(self, client):
        for pressers in self.pressers.values():
            if client in pressers:
                pressers.remove(client)
                pressers.add(DECK)

    def end(self, client):
        for clients in *self.pressers.values(), *self.reserved.values():
            clients.discard(client)
        self.follow_releases()
