package dev.surety.internal.learn;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.certification.Cases;
import dev.surety.internal.canonical.Rules;
import dev.surety.support.Tables;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CapsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            when,action;,none | when,action;x > 1 or y = 2,call;, | (x > 1 or y = 2) and times(action = 'call') = 0,call,1;,,1
            when,action;x < 0,mail;,none | when,action;x > 1,call;x < 0,mail;,none | x > 1 and times(action = 'call') = 0,call,1;,,1
            when,action;x < 0,mail;,none | when,action;x > 1,mail;, | x > 1 and times(x > 1) = 0,mail,1;,,1
            when,action;x < 0,mail;,none | action;mail | times(action <> case when x < 0 then 'mail' else 'none' end) >= 1,,1;,mail,1
            action;none | when,action;x > 1,mail;,call | times(action <> 'none') >= 1,,1;x > 1,mail,1;,call,1
            state,action;s,mail;t,none | when,action;x > 1,mail;y = 2,none;, | x > 1 and times(x > 1 or y = 2) = 0,mail,1;y = 2 and times(x > 1 or y = 2) = 0,none,1;,,1
            state,action;s,mail;t,none | action;mail |
            """)
    void aCapCountsTheRowsOnWhichTheRulesFired(String baseline, String rules, String expected) {
        Optional<Rules> capped = new Caps(Cases.policy(baseline.replace(';', '\n')))
                .capped((Rules) Cases.policy(rules.replace(';', '\n')), 1);
        assertThat(capped.map(each -> Tables.text(each).lines().skip(1).collect(joining(";"))))
                .isEqualTo(Optional.ofNullable(expected));
    }
}
