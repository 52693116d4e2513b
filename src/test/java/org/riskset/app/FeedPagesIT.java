package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class FeedPagesIT extends InBrowser {
  private static final String HEADER = "id,in,out,sex\n";

  @Test
  void aFeedIsMadeWithoutJsonAndItsTroubleReachesAnOpenWall(TestRun run) throws Exception {
    Path inbox = run.demo().folder().resolve("inbox");
    epidemic =
        demo.admin()
            .create(
                "{'name': 'Sepsis', 'covariates': [{'name': 'sex', 'type': 'category', 'levels': ['F', 'M']}], 'outcomes': [{'name': 'death', 'terminal': true}]}");
    String base = "/cohorts/" + epidemic.id();
    Page admin = signIn("admin", "en");
    admin.navigate(base + "/feeds");
    assertThat(admin.locator("main")).containsText("First import one file");
    epidemic
        .upload(
            "imports",
            HEADER + "a,2020-01-15,2020-02-20,F\n",
            "{'layout': 'patients', 'patient': 'id', 'entry': 'in', 'end': 'out', 'covariates': {'sex': 'sex'}}")
        .json(200);

    admin.reload();
    admin.selectOption("#frequency", "weekly");
    admin.fill("#silentAfterHours", "24");
    button(admin, "Create the feed").click();
    assertThat(admin.locator("[role=alert]:visible")).containsText("longest gap");
    admin.fill("#silentAfterHours", "");
    admin.fill("#recipients", "ana@example.org");
    inspect(admin, "feed-new");
    button(admin, "Create the feed").click();
    assertThat(admin.locator("dl")).containsText("Weekly · Monday · 07:00");

    Page wall = signIn("viewer", "pt-BR");
    wall.clock().install();
    wall.navigate(base + "/dashboards/main/wall");
    assertThat(wall.locator("#feed-warnings")).isEmpty();

    Files.writeString(inbox.resolve("monday.csv"), HEADER + "b,2020-01-16,2020-02-20,M\n");
    Files.writeString(inbox.resolve("tuesday.csv"), HEADER + "c,2020-01-17,2020-02-20,Ign\n");
    button(admin, "Run now").click();
    assertThat(admin.locator("#run")).containsText("Ended");
    assertThat(admin.locator("#run")).containsText("Files refused: 1.");
    inspect(admin, "feed-run");
    admin.getByText("tuesday.csv").click();
    assertThat(admin.locator("main")).containsText("\"Ign\" is not a level of sex");
    inspect(admin, "feed-file");
    assertThat(
            admin
                .waitForDownload(() -> admin.getByText("Download the problems").click())
                .suggestedFilename())
        .isEqualTo("problems.xlsx");

    wall.clock().runFor(31_000);
    assertThat(wall.locator("#feed-warnings"))
        .containsText("tem um arquivo que não está importado");
    photograph(wall, "feed-wall");
    admin.navigate(base);
    inspect(admin, "feed-dashboard");
    admin.getByText("See why").click();
    inspect(admin, "feed");
    button(admin, "Dismiss those ticked").click();
    assertThat(admin.locator("#open")).hasCount(0);
    wall.clock().runFor(31_000);
    assertThat(wall.locator("#feed-warnings")).isEmpty();

    button(admin, "Pause").click();
    assertThat(admin.locator("main")).containsText("The feed \"inbox\" is paused.");
    admin.selectOption("#frequency", "hourly");
    button(admin, "Save").click();
    assertThat(admin.locator("dl")).containsText("Every hour");
    admin.getByText("Delete the feed").first().click();
    button(admin, "Delete the feed").click();
    assertThat(admin.locator("main")).containsText("This cohort has no feed yet.");
  }
}
