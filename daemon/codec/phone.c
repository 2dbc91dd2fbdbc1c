#include "daemon/codec/phone.h"

#include "daemon/codec/words.h"

#define MIN_DIGITS 7
#define MAX_DIGITS 15          /* E.164 */
#define MAX_NATIONAL_DIGITS 11 /* with neither a plus nor a trunk zero in front */
#define MAX_GROUPS 16

/* Taken for phone numbers wherever they stand. Other short ones need a cue. */
static const char emergency_numbers[] = " 000 110 111 112 113 118 119 911 999 ";
static const char two_digit_numbers[] = " 01 02 03 04 15 17 18 ";

static const char cues[] =
    " call calling dial phone telephone tel tél téléphone telefon telefono teléfono telefone ring "
    "text sms contact hotline helpline infoline police ambulance notruf notrufnummer rufen wählen "
    "polizei feuerwehr bel appelez appeler composez llame llama llamar marque chiama chiamare "
    "ligue disque soita dzwoń sunați καλέστε тел телефон телефону звоните дзвоніть телефонуйте "
    "חייגו מוקד اتصل ";

/* May stand between a cue, or the last number, and this one. */
static const char fillers[] = " the us on at to or and free now number no nr sie die den unter "
                              "oder und naar of le la au ou et al el il o y e para на по или або ";

static const char units[] =
    " mm cm m km kmh kph mph ft feet mile miles meter meters metres metern mètres metros kg hpa "
    "h hrs hour hours min minutes minuten days am pm uhr uur people persons personen personnes "
    "personas homes eur euro euros usd dollars м км ";
static const char unit_signs[] = "%°′″€$£¥℃年月日時时分人円元名년월일시분명";

/* Digits with nothing between them. */
typedef struct {
    const char *digits;
    size_t length;
    char separator; /* what joins it to the group before; NUL after a bracket */
    bool bracketed;
} Group;

typedef struct {
    bool plus;
    Group group[MAX_GROUPS];
    size_t count;
} Number;

static const char *group_end(const Group *group)
{
    return group->digits + group->length + group->bracketed;
}

static size_t count_digits(const Group *group, size_t count)
{
    size_t digits = 0;

    for (size_t i = 0; i < count; i++)
        digits += group[i].length;
    return digits;
}

static bool group_is_in(const char *list, const Group *group)
{
    return cc_word_is_in(list, group->digits, group->digits + group->length);
}

static bool read_group(Group *group, const char *at, char separator)
{
    bool bracketed = *at == '(';
    size_t length = strspn(at + bracketed, G_CSET_DIGITS);

    *group = (Group){at + bracketed, length, separator, bracketed};
    return length > 0 && (!bracketed || at[1 + length] == ')');
}

/* Adds the groups of one word, such as "(030)123-45" or "12:30". Returns its end. */
static const char *read_word(Number *number, const char *at, char separator)
{
    const char *end = at;
    Group group;

    while (read_group(&group, at, separator)) {
        if (number->count < MAX_GROUPS)
            number->group[number->count++] = group;
        end = group_end(&group);

        /* With four digits on both sides, a comma is a list's and not a number's. */
        if (*end == ',' && group.length >= 4 && strspn(end + 1, G_CSET_DIGITS) >= 4)
            break;
        separator = *end && strchr("-./:,", *end) ? *end : '\0';
        at = end + (separator != '\0');
    }
    return end;
}

static bool is_in_range(const Group *group, size_t max_length, unsigned min, unsigned max)
{
    guint64 value = group->length <= max_length ? g_ascii_strtoull(group->digits, NULL, 10) : 0;

    return value >= min && value <= max;
}

static bool is_year(const Group *group)
{
    return is_in_range(group, 4, 1900, 2099);
}

static bool is_day_and_month(const Group *group)
{
    return is_in_range(group, 2, 1, 31) && is_in_range(group + 1, 2, 1, 31) &&
           (is_in_range(group, 2, 1, 12) || is_in_range(group + 1, 2, 1, 12));
}

/* In any order, or a span of years, or eight digits from the year on. */
static bool is_date(const Group *group, size_t count)
{
    if (count == 1 && group->length == 8) {
        const char *at = group->digits;

        return g_str_has_prefix(at, "20") && strncmp(at + 4, "0101", 4) >= 0 &&
               strncmp(at + 4, "1231", 4) <= 0 && strncmp(at + 6, "31", 2) <= 0;
    }
    if (count == 2)
        return is_year(group) && is_year(group + 1);
    if (count == 3 && is_year(group))
        return is_day_and_month(group + 1);
    return count >= 3 && is_day_and_month(group) &&
           (is_year(group + 2) || (count == 3 && group[2].length == 2));
}

/* Dots are for decimals, times and IP addresses, but for 202.555.0100 and 01.23.45.67.89. */
static bool is_dotted_phone(const Group *group, size_t count)
{
    const Group *last = &group[count - 1];

    if (count >= 5)
        return last[0].length == 2 && last[-1].length == 2 && last[-2].length == 2;
    return count >= 3 && last[0].length == 4 && last[-1].length == 3 && last[-2].length == 3;
}

static bool is_followed_by_unit(const char *end)
{
    const char *next = end + (*end == ' ');

    return cc_is_word_character(end) ||
           (*next && g_utf8_strchr(unit_signs, -1, g_utf8_get_char(next))) ||
           cc_word_is_in(units, next, cc_word_end(next));
}

/* Whether a word cannot be part of a phone number: a time, a date, a decimal or a quantity. */
static bool is_other_word(const Group *group, size_t count, const char *end)
{
    bool dotted = false;

    for (size_t i = 1; i < count; i++) {
        if (group[i].separator == ':' || group[i].separator == ',')
            return true;
        dotted = dotted || group[i].separator == '.';
    }
    return (dotted && !is_dotted_phone(group, count)) || (count > 2 && is_date(group, count)) ||
           g_str_has_prefix(group->digits, "24/7") || is_followed_by_unit(end);
}

/* The octets up to the next word of the same number. "030 / 1234" is spaced only after a prefix. */
static size_t space_length(const Number *number, const char *at)
{
    if ((g_str_has_prefix(at, " / ") || g_str_has_prefix(at, " - ")) &&
        (number->plus || *number->group[0].digits == '0') &&
        count_digits(number->group, number->count) <= 5)
        return 3;
    return g_str_has_prefix(at, "\u00A0") ? 2 : *at == ' ';
}

/* Reads the words that may be one number. Returns their end, or that of a first that is none. */
static const char *read_number(Number *number, const char *at)
{
    const char *end = at;

    *number = (Number){.plus = *at == '+'};
    for (at += number->plus; number->count < MAX_GROUPS;) {
        size_t first = number->count;
        const char *word_end = read_word(number, at, ' ');

        if (number->count == first)
            break;
        if (is_other_word(number->group + first, number->count - first, word_end)) {
            number->count = first;
            return first > 0 ? end : cc_word_end(word_end);
        }
        end = word_end;
        at = end + space_length(number, end);
    }
    return end;
}

/* Too many digits are two numbers in a row, and the second is likely to start as the first does. */
static void keep_first_number(Number *number)
{
    const Group *group = number->group;

    if (count_digits(group, number->count) <= MAX_DIGITS)
        return;
    for (size_t i = 1; i < number->count; i++) {
        size_t digits = count_digits(group, i);

        if ((group[i].separator == ' ' || group[i].separator == '/') &&
            digits >= (*group[i].digits == *group[0].digits ? 8 : 10U + number->plus)) {
            number->count = i;
            return;
        }
    }
}

/* Looks back over fillers for "call", or for the number before this one in a list. */
static bool has_cue(const char *text, const char *at, const char *previous_end, bool *in_list)
{
    for (int words = 0; words < 4; words++) {
        bool stopped = false;

        for (; at > text && at != previous_end && strchr(" :.,/-(", at[-1]); at--)
            stopped = stopped || at[-1] == '.';
        if (at == previous_end)
            return (*in_list = !stopped);

        const char *end = at;
        while (at > text && cc_is_word_character(g_utf8_prev_char(at)))
            at = g_utf8_prev_char(at);
        if (cc_word_is_in(cues, at, end))
            return !stopped || g_utf8_pointer_to_offset(at, end) <= 3;
        if (!cc_word_is_in(fillers, at, end))
            return false;
    }
    return false;
}

/* "1 200 000" */
static bool is_round_amount(const Number *number)
{
    const Group *group = number->group;

    for (size_t i = 1; i < number->count; i++) {
        if (group[i].separator != ' ' || group[i].length != 3)
            return false;
    }
    return strncmp(group_end(&group[number->count - 1]) - 2, "00", 2) == 0;
}

/* "1 2 3 4 5 6 7" */
static bool is_enumeration(const Number *number)
{
    size_t lone_digits = 0;

    for (size_t i = 0; i < number->count; i++)
        lone_digits += number->group[i].length == 1;
    return lone_digits > 3;
}

static bool is_long_number(const Number *number, bool cued)
{
    size_t digits = count_digits(number->group, number->count);

    if (digits < MIN_DIGITS || digits > MAX_DIGITS)
        return false;
    if (number->plus)
        return *number->group[0].digits != '0';
    if (is_date(number->group, number->count) || is_enumeration(number))
        return false;
    return cued || *number->group[0].digits == '0' ||
           (digits <= MAX_NATIONAL_DIGITS && !is_round_amount(number));
}

/* How many groups make a short number; 0 if none do. */
static size_t short_number_groups(const Number *number, bool cued, bool in_list)
{
    const Group *group = number->group;
    size_t digits = count_digits(group, number->count);

    if (number->plus)
        return 0;

    /* "112/110" is two numbers, and "112 000" is none. */
    if (group_is_in(emergency_numbers, group) &&
        (number->count == 1 || (cued && group[1].length < 3) ||
         (group_is_in(emergency_numbers, group + 1) && *group[1].digits != '0')))
        return 1;

    /* Europe's services of social value, such as 116 117. */
    if (digits == 6 && g_str_has_prefix(group->digits, "116") && (cued || !is_round_amount(number)))
        return number->count;
    if (!cued || digits >= MIN_DIGITS)
        return 0;
    if (digits < 3)
        return group_is_in(two_digit_numbers, group);
    if (in_list && (digits > 3 || !strchr("19", *group->digits)))
        return 0;
    return number->count > 1 && group[1].separator == '/' ? group->length > 2 : number->count;
}

static char *make_uri(const Number *number)
{
    GString *uri = g_string_new(number->plus ? "tel:+" : "tel:");

    for (size_t i = 0; i < number->count; i++) {
        const Group *group = &number->group[i];

        /* The zero of "+49 (0)30" is not dialled. */
        if (!(number->plus && g_str_has_prefix(group->digits - group->bracketed, "(0)")))
            g_string_append_len(uri, group->digits, (gssize)group->length);
    }
    return g_string_free(uri, FALSE);
}

/* "$112", "#112" and "A-112" */
static bool is_part_of_something(const char *text, const char *at)
{
    if (at == text)
        return false;
    if (at[-1] == '-')
        return at - 1 > text && g_ascii_isupper(at[-2]);
    return g_utf8_strchr("#°€$£¥", -1, g_utf8_get_char(g_utf8_prev_char(at))) != NULL;
}

CcLink cc_phone_scan(const char *text, const char *at, const char *previous_end)
{
    Number number;
    CcLink link = {CC_LINK_PHONE, at, read_number(&number, at)};
    bool in_list = false;

    if (number.count == 0 || is_part_of_something(text, at))
        return link;

    bool cued = has_cue(text, at, previous_end, &in_list);
    size_t count = short_number_groups(&number, cued, in_list);
    if (count > 0)
        number.count = count;
    else
        keep_first_number(&number);
    if (count == 0 && !is_long_number(&number, cued && !in_list))
        return link;

    /* Brackets around the whole number are the sentence's. */
    bool enclosed = number.count == 1 && number.group[0].bracketed && !number.plus;
    link.start += enclosed;
    link.end = group_end(&number.group[number.count - 1]) - enclosed;
    link.uri = make_uri(&number);
    return link;
}
