"""The words of claim files, in the languages that we know. All are in lower case."""

import re
import unicodedata


def listed(text: str) -> frozenset[str]:
    return frozenset(text.split())


AMOUNT = listed(
    """amount amounts loss losses paid incurred cost size severity payment value
    částka škoda škody plnění výše plnenie betrag schaden schadenhöhe montant coût importe importo
    valor kwota szkoda beløb belopp bedrag сумма убыток 金额 金額 금액"""
)
DATE = listed(
    "date dates day datum dátum dato data fecha datetime timestamp occurred дата 日期 日付 날짜"
)
OCCURRENCE = listed("loss accident occurrence occurred event incident vzniku schadendatum")
# Columns of numbers that are surely not money.
LABEL = listed(
    """id no nr num number index ref reference code zip postcode year yr month quarter week age
    číslo rok měsíc psč nummer jahr plz année año anno år номер год #"""
)
HOLDER = listed("policy account customer client contract row key smlouva police")
TOTAL = listed(
    """total totals subtotal sum celkem součet mezisoučet spolu súčet summe gesamt gesamtsumme
    insgesamt zwischensumme ergebnis gesamtergebnis totale totaal totalt somme suma summa razem
    ialt yhteensä összesen toplam итого всего 合计 总计 合計 합계"""
)
STATISTIC = listed("average mean median count max maximum min minimum průměr mittelwert moyenne")
CURRENCY = listed(
    """eur usd gbp chf czk dkk sek nok isk pln huf ron bgn rub uah try jpy cny rmb krw inr aud cad
    nzd hkd sgd zar brl mxn ils aed euro euros kč kr dkr zł ft fr sfr lei rs r$ us$ a$ c$ hk$ nz$
    руб грн 元 円 원"""
)
MISSING = re.compile(
    r"[-–—?.\s]*|n/?a|n\.a\.|nan|null|none|nil|missing|\\n|<na>|#[\w/]+[!?]?|#+", re.IGNORECASE
)
# English, Czech, Slovak, Polish, German, Danish, Dutch, French, Spanish, Italian, Portuguese.
MONTHS = (
    "january leden ledna januára styczeń stycznia januar jänner januari janvier enero gennaio "
    "janeiro",
    "february únor února februára luty lutego februar februari février febrero febbraio fevereiro",
    "march březen března marec marca marzec märz mrz marts maart mrt mars marzo março",
    "april duben dubna apríla kwiecień kwietnia avril abril aprile",
    "may květen května mája maja mai mei mayo maggio maio",
    "june červen června júna czerwiec czerwca juni juin junio giugno junho",
    "july červenec července júla lipiec lipca juli juillet julio luglio julho",
    "august srpen srpna augusta sierpień sierpnia augustus août agosto",
    "september září septembra wrzesień września septembre septiembre settembre setembro",
    "october říjen října októbra październik października oktober octobre octubre ottobre outubro",
    "november listopad listopadu novembra listopada novembre noviembre novembro",
    "december prosinec prosince decembra grudzień grudnia dezember décembre diciembre dicembre "
    "dezembro",
)
CLUES = AMOUNT | DATE | LABEL | TOTAL | CURRENCY | listed(" ".join(MONTHS))


def plain(text: str) -> str:
    """Text as people compare it: whatever its case, spacing and way of storing accents."""
    return " ".join(unicodedata.normalize("NFKC", text).lower().replace("_", " ").split())


def words_of(name: str) -> set[str]:
    """The words of a name, be it written claim_id, ClaimID or Claim Id."""
    return set(re.findall(r"[^\W\d]+|#", plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name))))


def is_label(name: str) -> bool:
    """Whether a column of that name numbers or classifies the claims."""
    if plain(name) in HOLDER or plain(name).endswith("nummer"):
        return True
    parts = words_of(name)
    return bool(parts & LABEL) and not parts & (AMOUNT - {"loss"})  # "loss year" is a label


def is_missing(cell: str) -> bool:
    return MISSING.fullmatch(cell.strip()) is not None


def is_currency(text: str) -> bool:
    symbol = len(text) == 1 and unicodedata.category(text) == "Sc"
    return symbol or text.lower().rstrip(".") in CURRENCY
