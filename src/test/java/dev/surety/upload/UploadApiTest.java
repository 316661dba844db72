package dev.surety.upload;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.Zstd;
import dev.surety.support.Api;
import dev.surety.support.Node;
import dev.surety.support.Shop;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class UploadApiTest {

    private final Node node = Node.shared();
    private final Api api = node.api();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            datasets | ''                                                        | 1 |             | empty
            datasets | state,action,reward                                       | 2 |             | no rows
            datasets | state,action;s,a                                          | 1 | reward      | ?reward=
            datasets | state,action,reward;s,a,1;s,a                             | 3 | reward      | has 2 cells
            datasets | state,action,reward;s,a,1,2                               | 2 |             | has 4 cells
            datasets | state,action,reward;s,a,NaN                               | 2 | reward      | not a finite number
            datasets | state,action,reward;s,a,-Infinity                         | 2 | reward      | not a finite number
            datasets | state,action,reward;s,a,1e999                             | 2 | reward      | not a finite number
            datasets | state,action,reward;s,a,1f                                | 2 | reward      | not a finite number
            datasets | state,action,reward;,a,1                                  | 2 | state       | empty
            datasets | state,action,reward;"s,a,1                                | 2 |             | quote
            datasets | state,action,reward,propensity;s,a,1,0                    | 2 | propensity  | above 0
            datasets | episode,step,state,action,reward,terminal;e,1,s,a,0,0;e,1,s,a,0,1 | 3 | step | on line 2
            datasets | episode,step,time,state,action,reward,terminal;e,1,9,s,a,0,0;e,2,8,s,a,0,1 | 3 | time | earlier
            datasets | episode,state,action,reward;e,s,a,0                       | 2 | terminal    | episodeEnd
            policies | state,action,probability;s,a,1.5;s,b,-0.5                 | 3 | probability | negative
            policies | state,action,probability;x,a,1;gold,a,0.3;gold,b,0.5      | 3 | probability | "gold" has probabilities summing to 0.8 (lines 3-4)
            policies | state,action;s,a;s,b                                      | 3 | action      | probability column
            models   | state,action,next_state,probability,reward;s,a,s,0.9,0    | 2 | probability | Action "a" in state "s"
            models   | state,action,next_state,probability,reward;s,a,s,0.5,0;s,a,s,0.5,1 | 3 | next_state | List each once
            models   | state,action,next_state,probability,reward,error;s,a,s,1,0,-1 | 2 | error   | negative
            """)
    void aBadFileNamesItsPlaceAndStoresNothing(String kind, String file, int line, String column, String cause) {
        long blobs = node.count("blob");

        Api.Answer answer = api.post(kind, file.replace(';', '\n')).expect(422);

        JsonNode error = answer.json().get("errors").get(0);
        assertThat(answer.header("Content-Type")).isEqualTo("application/problem+json");
        assertThat(error.get("line").asInt()).isEqualTo(line);
        assertThat(error.path("column").asString(null)).isEqualTo(column);
        assertThat(error.get("detail").asString()).contains(cause);
        assertThat(node.count("blob")).isEqualTo(blobs);
    }

    @Test
    void listsTheFirstTwentyFaults() {
        assertThat(api.post("datasets", "state,action,reward\n" + "s,a,x\n".repeat(50))
                        .expect(422)
                        .json()
                        .get("errors"))
                .hasSize(20);
    }

    @ParameterizedTest
    @CsvSource({
        "datasets?epsiode=x,/epsiode",
        "datasets?episodeEnd=DONE,/episodeEnd",
        "datasets?bins=state:2:1x,/bins",
        "policies?encoding=klingon,/encoding"
    })
    void aBadParameterIsNamed(String path, String pointer) {
        assertThat(api.post(path, "state,action,reward\n1,a,0\n")
                        .expect(400)
                        .json()
                        .at("/errors/0/pointer")
                        .asString())
                .isEqualTo(pointer);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            policies | Probability,ACTION,state;0.25,y,10;7.5e-1,x,10;1,x,9.0;0,z,9;1,x,"a,""b" | state,action,probability;9,x,1;10,x,0.75;10,y,0.25;"a,""b",x,1;
            policies | state,action,probability;s,a,0.3333;s,b,0.3333;s,c,0.3333 | state,action,probability;s,a,0.3333333333333333;s,b,0.3333333333333333;s,c,0.3333333333333333;
            policies | state,action,probability;s,a,7;s,b,93 | state,action,probability;s,a,0.07;s,b,0.93;
            models   | idstatefrom,idaction,idstateto,probability,reward;1,0,0,1.0,-0.0;0,0,1,1,1e21;0,0,0,0,2e-7 | state,action,next_state,probability,reward;0,0,0,0,2e-7;0,0,1,1,1e+21;1,0,0,1,0;
            datasets | state,action,reward,next_state,count;s,a,1,t,2;r,a,0,s,1;s,a,1.0,t,3 | state,action,reward,next_state,terminal,count;r,a,0,s,0,1;s,a,1,t,0,5;
            """)
    void contentIsCanonicalAndGivesItsDigestAgain(String kind, String file, String canonical) {
        JsonNode upload = api.with("Content-Type", "application/x-www-form-urlencoded")
                .post(kind, file.replace(';', '\n'))
                .expect(201)
                .json();

        String content = api.get(kind + "/" + upload.get("id").asString() + "/content")
                .expect(200)
                .text();

        assertThat(content).isEqualTo(canonical.replace(';', '\n'));
        assertThat(upload.get("sha256").asString()).isEqualTo(DigestUtils.sha256Hex(content));
        assertThat(api.post(kind, content).json().get("sha256")).isEqualTo(upload.get("sha256"));
    }

    @Test
    void contentOfManyChunksComesBackWhole() {
        JsonNode upload = api.post("datasets", Shop.log(60_000, 1)).expect(201).json();

        byte[] content = api.get("datasets/" + upload.get("id").asString() + "/content")
                .response()
                .body();

        assertThat(content.length).isGreaterThan(4 << 20);
        assertThat(DigestUtils.sha256Hex(content))
                .isEqualTo(upload.get("sha256").asString());
    }

    @Test
    void damagedStorageIsNeverHandedOut() {
        String id = api.upload("policies", "state,action\ndamaged,a\n");
        node.jdbc()
                .sql("update blob_chunk set data = ? where blob_id = (select blob_id from policy where id = ?::uuid)")
                .params(Zstd.compress("state,action,probability\ndamaged,b,1\n".getBytes(UTF_8)), id)
                .update();

        api.get("policies/" + id + "/content").expect(500);
    }

    @Test
    void anUploadCanBeFetchedListedAndDeleted() {
        Api.Answer first = api.post("policies?name=first", Shop.BASELINE).expect(201);
        String second = api.upload("policies", Shop.BASELINE);

        assertThat(api.get(first.header("Location")).json()).isEqualTo(first.json());
        JsonNode page = api.get("policies?limit=1").json();
        assertThat(page.at("/items/0/id").asString()).isEqualTo(second);
        assertThat(api.get("policies?limit=1&cursor=" + page.get("nextCursor").asString())
                        .json()
                        .at("/items/0/name")
                        .asString())
                .isEqualTo("first");
        api.delete("policies/" + second).expect(204);
        api.get("policies/" + second).expect(404);
        api.get("policies/nonsense").expect(404);
    }

    @Test
    void aDryRunShowsTheReadingAndStoresNothing() {
        String file = "My export\nAge;Tier;Offer;Paid;Note\n34;gold;a;0,5;x\n18;new;b;1;y\n";
        String query = "datasets?state=age,tier&action=offer&reward=paid&bins=age:30,50";
        long blobs = node.count("blob");

        JsonNode dry = api.post(query + "&dryRun=true", file).expect(200).json();

        assertThat(node.count("blob")).isEqualTo(blobs);
        assertThat(dry.has("id")).isFalse();
        assertThat(dry.at("/reading/format").asString()).isEqualTo("CSV separated by ;, UTF-8");
        assertThat(dry.at("/reading/columns/state").asString()).isEqualTo("Age,Tier");
        assertThat(dry.at("/reading/ignoredColumns/0").asString()).isEqualTo("Note");
        assertThat(dry.at("/reading/firstRows").findValuesAsString("state")).containsExactly("30-50|gold", "<30|new");
        assertThat(api.post(query, file).json().get("sha256")).isEqualTo(dry.get("sha256"));
    }

    @Test
    void takesAMultipartUpload() {
        String body = "--x\r\nContent-Disposition: form-data; name=\"file\"; filename=\"p.csv\"\r\n\r\n" + Shop.BASELINE
                + "\r\n--x--\r\n";

        assertThat(api.with("Content-Type", "multipart/form-data; boundary=x")
                        .post("policies", body)
                        .expect(201)
                        .json()
                        .get("sha256"))
                .isEqualTo(api.post("policies", Shop.BASELINE).json().get("sha256"));
    }

    @Test
    void noLabelBecomesAFormulaAndDownloadsReadBack() throws IOException {
        JsonNode policy = api.post("policies?name=a%22b", "state,action\n=1+1,@x\n007,-3\n")
                .json();
        String path = "policies/" + policy.get("id").asString() + "/download?format=";

        assertThat(api.get(path + "csv").text()).isEqualTo("\uFEFFstate,action,probability\n007,-3,1\n'=1+1,'@x,1\n");
        assertThat(api.get(path + "csv").header("Content-Disposition")).contains("a-b-for-spreadsheets.csv");
        for (String format : List.of("json", "xlsx")) {
            assertThat(api.post("policies", api.get(path + format).response().body())
                            .json()
                            .get("sha256"))
                    .isEqualTo(policy.get("sha256"));
        }
        try (ReadableWorkbook workbook = new ReadableWorkbook(
                new ByteArrayInputStream(api.get(path + "xlsx").response().body()))) {
            assertThat(workbook.getFirstSheet().read().get(2).getCell(0).getType())
                    .isEqualTo(CellType.STRING);
        }
    }

    @Test
    void aBrokenOffUploadLeavesNothingBehind() throws IOException {
        long blobs = node.count("blob");
        try (Socket socket = new Socket(
                InetAddress.getLoopbackAddress(), URI.create(api.base()).getPort())) {
            socket.getOutputStream()
                    .write(
                            "POST /api/v1/policies HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9999\r\n\r\nstate,action\ns,a\n"
                                    .getBytes(UTF_8));
            socket.shutdownOutput();
            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 4");
        }
        assertThat(node.count("blob")).isEqualTo(blobs);
    }

    @Test
    void aDatasetGivesItsEstimatedModelAndItsFrequencies() {
        String id = api.upload("datasets", "state,action,reward\ns,a,1\ns,a,0\ns,a,1\ns,b,4\n");

        assertThat(api.get("datasets/" + id + "/policy").text())
                .isEqualTo("state,action,probability\ns,a,0.75\ns,b,0.25\n");
        String model = api.get("datasets/" + id + "/model").text();
        assertThat(model)
                .startsWith("state,action,next_state,probability,reward,error\ns,a,(end),1,0.666666666666666")
                .endsWith("s,b,(end),1,4,2\n");
        api.upload("models", model);
    }
}
